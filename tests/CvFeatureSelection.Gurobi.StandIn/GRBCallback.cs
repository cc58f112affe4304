namespace Gurobi;

/// <summary>Each piece of information can be read only from its own <see cref="where"/>.</summary>
public abstract class GRBCallback
{
    internal const int Polling = 0, Mip = 3, MipSolution = 4, Message = 6;

    protected int where;

    private (double Bound, IReadOnlyDictionary<string, double>? Values, string? Text) news;

    internal void Call(int from, double bound, IReadOnlyDictionary<string, double>? values, string? text)
    {
        (where, news) = (from, (bound, values, text));
        try
        {
            Callback();
        }
        catch (Exception exception)
        {
            throw new GRBException(10011, $"An exception left the callback: {exception.Message}");
        }
    }

    protected abstract void Callback();

    protected double GetDoubleInfo(int what) => (where, what) is (Mip, 3001) or (MipSolution, 4004) ? news.Bound : throw NotHere();

    protected string GetStringInfo(int what) => (where, what) is (Message, 6001) ? news.Text! : throw NotHere();

    protected double[] GetSolution(GRBVar[] vars) =>
        where == MipSolution ? [.. vars.Select(var => news.Values![var.Name])] : throw NotHere();

    private static GRBException NotHere() => new(10011, "The information is not available in this callback");
}
