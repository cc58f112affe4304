namespace CvFeatureSelection;

/// <summary>Where a fit is saved, and how often.</summary>
internal sealed record CheckpointOptions(string Path, TimeSpan Interval)
{
    public static readonly TimeSpan DefaultInterval = TimeSpan.FromSeconds(30);
}

/// <summary>
/// Keeps a fit's searches in a file: it gives each the state that an earlier fit left, and saves them all as they run. Saving
/// happens on a thread of the search, at a moment when it has something new to say.
/// </summary>
internal sealed class Checkpoint
{
    private readonly CheckpointOptions options;
    private readonly Deadline deadline;
    private readonly Lock gate = new();
    private readonly List<SearchState> searches = [];
    private CheckpointFile contents;
    private TimeSpan lastSaved;

    private Checkpoint(CheckpointOptions options, CheckpointFile contents, Deadline deadline)
    {
        this.options = options;
        this.contents = contents;
        this.deadline = deadline;
        lastSaved = deadline.Elapsed;
    }

    /// <summary>Why the last save failed, if it did.</summary>
    public SelectionWarning? Failure { get; private set; }

    /// <summary>
    /// Reads the file if it is there. If not it writes one, so that a place that cannot be written shows before any work.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is damaged, or is of another fit. It is left as it is.</exception>
    /// <exception cref="IOException">The file cannot be read or written.</exception>
    public static Checkpoint Open(CheckpointOptions options, FitFingerprint fit, Deadline deadline)
    {
        var contents = CheckpointFile.Load(options.Path);
        if (contents is null)
        {
            contents = new(fit, null, []);
            contents.Save(options.Path);
        }

        if (contents.Fingerprint.FindDifference(fit) is { } difference)
        {
            throw CheckpointFile.Refusal(options.Path, $"was made with {difference}");
        }

        return new(options, contents, deadline);
    }

    /// <summary>
    /// The automatic γ, which is kept once it has been chosen. That spares the work, and a near tie on another processor.
    /// </summary>
    public double AutomaticGamma(Problem problem)
    {
        if (contents.AutomaticGamma is { } kept)
        {
            return kept;
        }

        double gamma = LeaveOneOut.ChooseGamma(problem, deadline);
        contents = contents with { AutomaticGamma = deadline.IsDue ? null : gamma };
        return gamma;
    }

    /// <summary>Brings a new search to where the last search of its problem stood, and saves it from now on.</summary>
    public void Attach(SearchState state)
    {
        if (contents.Searches.TryGetValue(SearchKey.Of(state.Problem), out var earlier))
        {
            state.Deadline = deadline;
            state.Restore(CheckpointFile.Guard(options.Path, () => earlier.CheckedAgainst(state.Problem.Constraints)));
        }

        searches.Add(state);
        state.Advanced += SaveIfDue;
    }

    /// <summary>Saves now. A failure, such as a full disk, leaves the last file usable and must not cost the search.</summary>
    public void Save()
    {
        // Two searches of a fit can have the same problem. The last is kept: one in doubt, or else the one that has got further.
        var begun = searches.Where(search => !search.Pool.IsEmpty);
        foreach (var state in begun.OrderBy(search => (search.IsInDoubt, search.IsExhausted, search.LowerBound)))
        {
            contents.Searches[SearchKey.Of(state.Problem)] = state.TakeSnapshot();
        }

        try
        {
            contents.Save(options.Path);
            Failure = null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Failure = new(
                WarningKind.CheckpointNotSaved,
                $"The checkpoint '{options.Path}' could not be saved, so a resumed search would repeat the latest work. {error.Message}");
        }

        lastSaved = deadline.Elapsed;
    }

    private void SaveIfDue()
    {
        if (deadline.Elapsed - lastSaved < options.Interval || !gate.TryEnter())
        {
            return;
        }

        try
        {
            Save();
        }
        finally
        {
            gate.Exit();
        }

        if (Failure is { } failure)
        {
            Log.Warning(searches[0].Problem.Settings.Logger, failure.Message);
        }
    }
}
