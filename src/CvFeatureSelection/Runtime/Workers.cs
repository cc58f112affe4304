using System.Runtime.ExceptionServices;

namespace CvFeatureSelection;

internal static class Workers
{
    /// <summary>A parallel loop that the calling thread joins, and that throws a failure as it is, not wrapped.</summary>
    public static void For(int count, int threads, Action<int> body)
    {
        if (threads == 1 || count == 1)
        {
            for (int i = 0; i < count; i++)
            {
                body(i);
            }

            return;
        }

        try
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = threads }, body);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
