namespace CvFeatureSelection;

/// <summary>The <see cref="Replacement"/> of each confirmed column. Their searches take turns, each on one thread.</summary>
internal sealed class Replacements
{
    // The work of each search's first turn, about a hundredth of a second, and by how much each turn is longer than the last.
    private const long FirstTurn = 20_000_000;
    private const int Growth = 4;

    // Without a time limit of the caller's, all together get a share of the main search's work, but at least about half a second.
    private const double ShareOfMainWork = 0.25;
    private const long LeastWork = 1_000_000_000;

    // A shortlist is widened by the few columns that are most like each confirmed one.
    private const int LookAlikesPerColumn = 3;
    private const double LeastCorrelation = 0.5;

    private readonly Dictionary<string, Replacement> replacements = [];
    private readonly int threads;
    private readonly bool coversAllColumns;
    private readonly double workLimit;
    private long turn = FirstTurn;

    /// <summary>Sets up as many of the searches as the deadline allows, and gives each its first turn.</summary>
    public Replacements(JudgedFit fit, IReadOnlyList<EncodedColumn> confirmed, Deadline deadline)
    {
        threads = fit.Options.Settings.Threads;
        coversAllColumns = !fit.Encoded.IsShortlist;
        bool usesAllTime = fit.Options.Settings.TimeLimit is not null && coversAllColumns;
        workLimit = usesAllTime ? double.PositiveInfinity : Math.Max(LeastWork, ShareOfMainWork * fit.Search.State.Work.Total);
        try
        {
            var main = coversAllColumns || confirmed.Count == 0 ? fit.Search : Widened(fit, confirmed, deadline);
            foreach (string name in confirmed.Select(column => column.Column.Name))
            {
                var limits = main.Problem.Constraints;
                var input = limits.Required.Concat(limits.Free).First(input => input.Name == name);
                replacements[name] = new(main, fit.Selection, input, new BuiltInSolver(), deadline);
            }
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            // The others stay unproven.
        }

        TakeTurns(Unfinished(), deadline);
    }

    /// <summary>Goes on until all are decided, their work is used up, or the deadline falls.</summary>
    public void Finish(Deadline deadline)
    {
        while (!deadline.IsDue && Unfinished() is [_, ..] unfinished)
        {
            double workLeft = workLimit - replacements.Values.Sum(replacement => replacement.Search.Work);
            long next = (long)Math.Min(Growth * turn, workLeft / unfinished.Length);
            if (next <= turn)
            {
                return;
            }

            turn = next;
            TakeTurns(unfinished, deadline);
        }
    }

    /// <summary>The verdict on a confirmed column.</summary>
    public ColumnVerdict Judge(string name, Deadline deadline)
    {
        if (!replacements.TryGetValue(name, out var replacement))
        {
            return new(name, Verdict.Needed);
        }

        if (replacement.Conclude(deadline) is not { } set)
        {
            return new(name, Verdict.Needed) { IsProven = replacement.Search.IsRuledOut && coversAllColumns && !replacement.IsInDoubt };
        }

        var standIns = replacement.Entrants(set).Select(input => input.Name);
        return new(name, Verdict.Replaceable) { IsProven = !replacement.IsInDoubt, StandIns = standIns.ToReadOnly() };
    }

    /// <summary>
    /// A search of the shortlist and some look-alikes from outside it, up to the selection's size. A shortlist seldom has two columns
    /// that do the same work, so on its own it would make nearly every column seem needed.
    /// </summary>
    private static Search Widened(JudgedFit fit, IReadOnlyList<EncodedColumn> confirmed, Deadline deadline)
    {
        var (rows, shortlist, problem) = fit.Encoded;
        var outsiders = fit.Candidates.ExceptBy(shortlist.Inputs.Select(input => input.Name), column => column.Name);
        var lookAlikes = LookAlikes.Find(confirmed.Select(column => column.Column), outsiders, LeastCorrelation, deadline);
        var added = lookAlikes.SelectMany(closest => closest.Take(LookAlikesPerColumn)).Distinct().Select(fit.Encode);

        // The added columns come last, so that a subset means the same in both matrices.
        var design = new TableDesign([.. shortlist.Encodings, .. added], shortlist.Form, shortlist.Detail);
        var matrix = design.Encode([.. Enumerable.Range(0, rows.RowCount)], problem.Settings.Threads);
        var data = new Dataset(matrix, problem.Data.Target, problem.Settings);
        var upToSelection = fit.Options with { MaxColumns = fit.Selection.Size };
        var limits = upToSelection.Constrain(design.Inputs, [.. design.Encodings.Select(encoding => encoding.Column)]);
        limits = limits with { Price = problem.Constraints.Price };
        return new(new(data, problem.Settings, problem.Loss, limits, problem.Folds) { Gamma = problem.Gamma }, new());
    }

    private Replacement[] Unfinished() => [.. replacements.Values.Where(replacement => replacement.Search.IsUnfinished)];

    private void TakeTurns(Replacement[] unfinished, Deadline deadline) => Workers.For(unfinished.Length, threads, index =>
    {
        if (!deadline.IsDue)
        {
            unfinished[index].Search.Advance(turn, deadline);
        }
    });
}
