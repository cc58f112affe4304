namespace CvFeatureSelection;

/// <summary>
/// How many held-out rows a piecewise linear loss keeps apart. Merged rows bound it well near the best subset. If the work
/// goes to subsets that pass that bound only to fail with the evaluator, the tree is stopped, and its open nodes are taken
/// up again around the new best with more rows apart, as memory allows.
/// </summary>
/// <param name="state">The search.</param>
/// <param name="stackBytes">The memory of a thread's stack, for so many rows apart.</param>
internal sealed class RowRefinement(SearchState state, Func<int, long> stackBytes)
{
    private const int Growth = 4;

    // Any tree needs a few evaluations, and some more for each subset that is wanted.
    private const int FewEvaluations = 32, EvaluationsPerWanted = 4;

    // The share of the work that the evaluator may take.
    private const double EvaluatorShare = 1.0 / 3;

    // The stacks together may take as much as the data do, or this much.
    private const long LeastSpareBytes = 64 << 20;

    private readonly int rowsPerFold = state.Problem.RowsPerFold();
    private long evaluationsBefore = state.Evaluations, evaluationWorkBefore = state.EvaluationWork.Total, workBefore = state.Work.Total;

    public int RowsApart { get; private set; } = state.Problem.RowsApart();

    /// <summary>Whether the tree has been asked to stop for a refinement.</summary>
    public bool IsRequested { get; private set; }

    private int NextRowsApart => (int)Math.Min((long)Growth * RowsApart, rowsPerFold);

    /// <returns><see cref="IsRequested"/>.</returns>
    public bool RequestIfDue()
    {
        bool evaluatesMany = state.Evaluations - evaluationsBefore > FewEvaluations + (long)EvaluationsPerWanted * state.Problem.Wanted;
        bool evaluatesLong = state.EvaluationWork.Total - evaluationWorkBefore > EvaluatorShare * (state.Work.Total - workBefore);
        if (RowsApart < rowsPerFold && evaluatesMany && evaluatesLong && NextFitsInMemory())
        {
            IsRequested = true;
        }

        return IsRequested;
    }

    public void Refine()
    {
        RowsApart = NextRowsApart;
        IsRequested = false;
        evaluationsBefore = state.Evaluations;
        evaluationWorkBefore = state.EvaluationWork.Total;
        workBefore = state.Work.Total;
    }

    private bool NextFitsInMemory()
    {
        var data = state.Problem.Data;
        long spareBytes = Math.Max((long)sizeof(double) * data.RowCount * data.FeatureCount, LeastSpareBytes);
        return stackBytes(NextRowsApart) <= spareBytes / state.Problem.Settings.Threads;
    }
}
