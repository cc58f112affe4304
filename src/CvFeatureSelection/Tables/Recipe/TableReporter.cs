namespace CvFeatureSelection;

/// <summary>Tells the caller of a table's progress, in the table's terms, one report at a time.</summary>
internal sealed class TableReporter
{
    private readonly IProgress<TableProgress>? listener;
    private readonly Deadline clock;

    // The outer folds end on threads of their own.
    private readonly Lock gate = new();
    private TableProgress latest;

    /// <summary>Reports the screening at once.</summary>
    public TableReporter(IProgress<TableProgress>? listener, TableScreening screening, Deadline clock)
    {
        this.listener = listener;
        this.clock = clock;
        latest = new(screening);
        Start(TableStage.Screened);
    }

    public TableScreening Screening => latest.Screening;

    /// <summary>What a search reports to, or null if nobody listens.</summary>
    public IProgress<SearchProgress>? ForSearch(TableProblem encoded) => listener is null ? null : new SearchListener(this, encoded);

    public void ReachSize(int size) => Report(progress => progress with { Stage = TableStage.Shortlisting, SizeTried = size });

    public void StartEstimate(int foldCount) =>
        Report(progress => progress with { Stage = TableStage.Estimating, OuterFoldCount = foldCount });

    public void FinishOuterFold() => Report(progress => progress with { OuterFoldsDone = progress.OuterFoldsDone + 1 });

    public void Start(TableStage stage) => Report(progress => progress with { Stage = stage });

    public void FinishInteractionFit() => Report(progress => progress with { InteractionFits = progress.InteractionFits + 1 });

    private void Report(Func<TableProgress, TableProgress> change)
    {
        lock (gate)
        {
            latest = change(latest) with { Elapsed = clock.Elapsed };
            listener?.Report(latest);
        }
    }

    private sealed class SearchListener(TableReporter reporter, TableProblem encoded) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value)
        {
            string[] names = encoded.Design.NamesOf([.. value.SelectedIndices]);
            reporter.Report(earlier => earlier with
            {
                Stage = TableStage.Searching,
                SelectedColumns = Array.AsReadOnly(names),
                SelectedAt = earlier.SelectedColumns.SequenceEqual(names) ? earlier.SelectedAt : value.Elapsed,
                UpperBound = value.UpperBound,
                LowerBound = encoded.HasAllColumns ? value.LowerBound : 0,
                ScannedShare = encoded.HasAllColumns ? value.ScannedShare : null,
                Outlook = encoded.HasAllColumns ? value.Outlook : ProofOutlook.OutOfReach,
            });
        }
    }
}
