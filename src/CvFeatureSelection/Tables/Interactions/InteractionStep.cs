namespace CvFeatureSelection;

/// <summary>What a look for interactions made of an additive selection.</summary>
/// <param name="Account">What the caller is told.</param>
/// <param name="WithKernel">The answer with a Gaussian term, or null if the additive one stands.</param>
/// <param name="Warning">What the caller must not overlook, if anything.</param>
internal sealed record InteractionResult(TableInteractions Account, KernelOutcome? WithKernel = null, SelectionWarning? Warning = null);

/// <summary>The one way into this folder: the default check for interactions, or on request the search for a term to add.</summary>
internal sealed class InteractionStep
{
    // With fewer held-out rows, a standard error is itself a guess.
    private const int LeastScoredRows = 40;

    // Every fit costs the square of the additive model's width.
    private const int WidestAdditive = 1000;

    private const int MostNamed = 8;

    private readonly SubsetEvaluation additive;
    private readonly TableOptions options;
    private readonly RefitRival? rival;
    private readonly int[] selected, scanned;
    private readonly string[] skipped;

    private InteractionStep(TableProblem encoded, SubsetEvaluation additive, TableOptions options, Refitted? refitted)
    {
        Encoded = encoded;
        this.additive = additive;
        this.options = options;
        rival = refitted is null ? null : new(refitted);
        var all = Enumerable.Range(0, Inputs.Length);
        selected = [.. all.Where(j => Inputs[j].IsIn(additive.Subset))];

        // A Gaussian term would bend a monotone column.
        int[] free = [.. selected.Union(all).Where(j => encoded.Design.Encodings[j].Column.Candidate.Direction == 0)];
        scanned = [.. free.Take(InteractionScan.MostColumns)];
        skipped = Names(free.Except(scanned));
    }

    private TableProblem Encoded { get; }
    private Input[] Inputs => Encoded.Design.Inputs;

    /// <summary>It does not throw when the deadline falls.</summary>
    public static InteractionResult Run(
        TableProblem encoded, SubsetEvaluation additive, TableOptions options, Deadline deadline,
        Action? onFit = null, Refitted? refitted = null)
    {
        var step = new InteractionStep(encoded, additive, options, refitted);
        try
        {
            return step.Run(deadline, onFit);
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            string cause = deadline.Token.IsCancellationRequested ? "the fit was cancelled" : "time ran out; raise the time limit";
            return step.Unanswered(InteractionOutcome.Stopped, $"The search for interactions was not finished: {cause}.");
        }
    }

    private InteractionResult Run(Deadline deadline, Action? onFit)
    {
        deadline.ThrowIfDue();
        var effort = options.Interactions ? SearchEffort.Full : SearchEffort.Check;
        var rows = new FoldedRows(Encoded, effort.MostRows);
        if (Obstacle(rows) is { } obstacle)
        {
            return Unanswered(InteractionOutcome.Skipped, $"Interactions were not looked for, since {obstacle}.");
        }

        var search = new InteractionSearch(rows, selected, scanned, effort, deadline, onFit);
        if (search.Run() is not { } found)
        {
            return NoneFound(rows);
        }

        var pairs = search.PairsOf(found.Pruned.Shape);
        if (!options.Interactions)
        {
            bool isNews = rival?.LeadOf(found.Pruned) is not { } lead
                || (lead.Exceeds(effort.LeadOverCurves) && lead.Mean >= effort.LeastGain * search.Additive.TrivialLoss());
            return isNews
                ? Warn(Describe(InteractionOutcome.Found, search, found.Pruned, found.Pruned.Shape, pairs), found.Pruned.Shape)
                : NoneFound(rows);
        }

        if (search.Finish(found) is not { } final)
        {
            return Unanswered(InteractionOutcome.Skipped, "Interactions were found, but round-off left their model without a solution.");
        }

        bool isCutShort = final.Fit.Rows == rows && rows.Rows.Length < Encoded.Rows.RowCount && deadline.IsDue;
        var shortfall = new SelectionWarning(
            WarningKind.IncompleteInteractions,
            Invariant($"The fit was stopped, so the model was fitted to a sample of {rows.Rows.Length:N0} rows. Give it more time."));
        var account = Describe(InteractionOutcome.Added, search, found.Pruned, final.Shape, pairs);
        var withKernel = KernelOutcome.Of(Encoded, additive, final, options);
        if (rival is null)
        {
            return new(account, withKernel, isCutShort ? shortfall : SkippedColumnsWarning());
        }

        return rival.WithKernel(final, effort.LeadOverCurves, options, deadline) is { } onTop
            ? new(account, withKernel with { Model = onTop.OnAllRows(Encoded, options, deadline), Refit = onTop }, SkippedColumnsWarning())
            : NoneFound(rows);
    }

    private string? Obstacle(FoldedRows rows)
    {
        if (Math.Min(scanned.Length, Encoded.Problem.Constraints.Max) < Pruning.LeastJoint)
        {
            return "fewer than two columns can be selected";
        }

        if (additive.Subset.Length > WidestAdditive)
        {
            return Invariant($"the selected columns are encoded as more than {WidestAdditive:N0} numbers; select fewer");
        }

        bool labelVaries = rows.Scored.Any(row => rows.Label.Values[row] != rows.Label.Values[rows.Scored[0]]);
        return rows.Scored.Length >= LeastScoredRows && labelVaries ? null : "too few rows can be held out to tell";
    }

    /// <summary>The default check passes over this in silence, but a caller who asked for interactions must hear of it.</summary>
    private InteractionResult Unanswered(InteractionOutcome outcome, string reason)
    {
        var warning = new SelectionWarning(
            WarningKind.IncompleteInteractions, $"{reason} The model {(rival is null ? "is additive" : "has no Gaussian term")}.");
        return new(new(outcome, reason), Warning: options.Interactions ? warning : null);
    }

    private InteractionResult NoneFound(FoldedRows rows)
    {
        string beyond = rival is null ? "" : ", beyond what the model's link and pairs have";
        string summary = $"No columns were found that surely matter together{beyond}.{Skipped()}";
        var account = new TableInteractions(InteractionOutcome.NoneFound, summary)
        {
            RowCount = rows.Rows.Length,
            SkippedColumns = Array.AsReadOnly(skipped),
        };
        return new(account, Warning: SkippedColumnsWarning());
    }

    private InteractionResult Warn(TableInteractions account, KernelShape shape)
    {
        string lack = rival is null ? "is additive and cannot use that" : "cannot use all of that";
        var message = new Wording($"{account.Summary} This model {lack}; any proof is among additive models. ")
            .Then("Add the term with ").Then(Cure.Interactions).Then(", and see what it gains on unseen rows.");
        int[] positions = Array.ConvertAll(shape.Joint, j => Encoded.Design.Encodings[j].Column.Candidate.Position);
        return new(account, Warning: new(WarningKind.Interactions, message, positions));
    }

    private TableInteractions Describe(
        InteractionOutcome outcome, InteractionSearch search, Trial found, KernelShape shape, PairTable[] pairs)
    {
        string[] columns = Names(shape.Joint);
        double before = search.Additive.Score();
        double after = found.HeldOut.Score();
        string logLoss = Encoded.Rows.Label.HasClasses
            ? Invariant($", and the log loss from {search.Additive.Loss:F3} to {found.HeldOut.Loss:F3}")
            : "";
        string summary = Invariant($"Columns {List(columns)} matter together: a term for them takes the cross-validated ")
            + Invariant($"{Encoded.Rows.Label.Measure} from about {before:F3} to {after:F3}{logLoss}.{Skipped()}");
        return new(outcome, summary)
        {
            Columns = Array.AsReadOnly(columns),
            Pairs = pairs.Select(pair => new InteractionPair(pair, search.Residuals, Encoded)).ToReadOnly(),
            AdditiveScore = before,
            Score = after,
            RowCount = found.Fit.Rows.Rows.Length,
            SkippedColumns = Array.AsReadOnly(skipped),
        };
    }

    private SelectionWarning? SkippedColumnsWarning() =>
        options.Interactions && skipped.Length > 0 ? new(WarningKind.IncompleteInteractions, Skipped().TrimStart()) : null;

    private string Skipped() => skipped.Length == 0
        ? ""
        : Invariant($" The scan for interactions takes {InteractionScan.MostColumns} columns, so it skipped {List(skipped)}.");

    private string[] Names(IEnumerable<int> columns) => [.. columns.Order().Select(j => Inputs[j].Name)];

    private static string List(string[] names)
    {
        var items = names.Take(MostNamed).Select(name => $"'{name}'").ToList();
        if (names.Length > MostNamed)
        {
            items.Add(Invariant($"{names.Length - MostNamed} more"));
        }

        return items is [var only] ? only : $"{string.Join(", ", items[..^1])} and {items[^1]}";
    }
}
