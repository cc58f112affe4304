namespace CvFeatureSelection;

/// <summary>
/// Effort, counted in place of time so that a busy machine makes the same choices as an idle one. The unit is about one
/// multiply-add on a vector of eight doubles, whatever vectors the processor has; a core does one to three billion a second.
/// </summary>
internal sealed class WorkCounter
{
    public const int NominalLanes = 8;

    private long total;

    public long Total => Volatile.Read(ref total);

    /// <summary>How many times a step counts that is taken for so many lanes.</summary>
    public static int Vectors(int lanes) => (lanes + NominalLanes - 1) / NominalLanes;

    public void Add(long work) => Interlocked.Add(ref total, work);
}
