namespace CvFeatureSelection;

/// <summary>
/// Work that a step may do even when its deadline is due, since the fit has no answer without it. Only beyond that work does the
/// step heed the deadline, so a cheap step gives the same result however late it starts. One instance serves one thread.
/// </summary>
/// <param name="multiplyAdds">The work, in multiply-adds of single numbers.</param>
/// <param name="deadline">The deadline.</param>
internal sealed class Allowance(double multiplyAdds, Deadline deadline)
{
    private double left = multiplyAdds;

    public bool IsOverdue => left < 0 && deadline.IsDue;

    /// <summary>Counts work that is about to be done.</summary>
    /// <exception cref="OperationCanceledException">It goes beyond the allowance, and the deadline is due.</exception>
    public void Spend(double work)
    {
        left -= work;
        ThrowIfOverdue();
    }

    public void ThrowIfOverdue()
    {
        if (IsOverdue)
        {
            throw new OperationCanceledException();
        }
    }
}
