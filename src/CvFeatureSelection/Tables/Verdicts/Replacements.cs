namespace CvFeatureSelection;

/// <summary>The <see cref="Replacement"/> of each confirmed column. Their searches take turns, each on one thread.</summary>
internal sealed class Replacements
{
    // The least work of a turn, about a fiftieth of a second, and by how much each turn is longer than the last.
    private const long LeastTurn = 40_000_000;
    private const int Growth = 4;

    // A turn begins with local search, which no budget stops, and which takes about the work of loading the selection so many times.
    private const int LoadsPerTurn = 8;

    // Without a time limit of the caller's, all together get a share of the main search's work, but at least about half a second.
    private const double ShareOfMainWork = 0.25;
    private const long LeastWork = 1_000_000_000;

    // The first, plain steps get about this much in any case. Only hundreds of columns for many classes need more.
    private const long MostStepWork = 3_000_000_000;

    // A shortlist gives no proof, so its searches are short. It is widened by the few columns that are most like each confirmed one.
    private const long WorkOnShortlist = 100_000_000;
    private const int LookAlikesPerColumn = 3;
    private const double LeastCorrelation = 0.5, MostMoments = 1e7;

    private readonly Dictionary<string, Replacement> replacements = [];
    private readonly int threads;
    private readonly bool coversAllColumns;
    private readonly double workLimit;
    private readonly long shortestTurn;

    /// <summary>Sets up as many of the searches as the deadline allows, and looks for their plainest replacements.</summary>
    public Replacements(JudgedFit fit, IReadOnlyList<EncodedColumn> confirmed, Deadline deadline)
    {
        threads = fit.Options.Settings.Threads;
        coversAllColumns = fit.Encoded.HasAllColumns;
        workLimit = fit switch
        {
            { Encoded.HasAllColumns: false } => WorkOnShortlist,
            { Options.Settings.TimeLimit: null } => Math.Max(LeastWork, ShareOfMainWork * fit.Search.State.Work.Total),
            _ => double.PositiveInfinity,
        };
        if (confirmed.Count == 0)
        {
            return;
        }

        try
        {
            var main = coversAllColumns ? fit.Search : Widened(fit, confirmed, deadline);
            using var steps = new Substitution(main.Problem, fit.Selection.Subset, deadline);
            shortestTurn = LoadsPerTurn * steps.LoadingWork;
            foreach (string name in confirmed.Select(column => column.Column.Name))
            {
                var limits = main.Problem.Constraints;
                var input = limits.Required.Concat(limits.Free).First(input => input.Name == name);
                replacements[name] = new(main, fit.Selection, input, new BuiltInSolver(), deadline);
                if (steps.Work < Math.Max(MostStepWork, workLimit))
                {
                    replacements[name].Try(steps, deadline);
                }
            }
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            // The others stay unproven.
        }
    }

    /// <summary>Goes on until all are decided, their work is used up, or the deadline falls.</summary>
    public void Finish(Deadline deadline)
    {
        while (!deadline.IsDue && Unfinished() is [_, ..] unfinished)
        {
            // A turn may have to start afresh, so one that is no longer than all before it would get no further.
            long spent = Math.Max(shortestTurn, unfinished.Max(search => search.Work));
            double workLeft = workLimit - replacements.Values.Sum(replacement => replacement.Search.Work);
            long turn = (long)Math.Min(Math.Max(LeastTurn, Growth * spent), workLeft / unfinished.Length);
            if (turn <= spent)
            {
                return;
            }

            Workers.For(unfinished.Length, threads, j => unfinished[j].Advance(turn, deadline));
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
        var added = lookAlikes.SelectMany(closest => closest.Take(LookAlikesPerColumn)).Distinct()
            .Select(column => fit.Encode(Array.IndexOf(fit.Candidates, column)));

        // The added columns come last, so that a subset means the same in both matrices.
        var design = new TableDesign([.. shortlist.Encodings, .. added], shortlist.Form, shortlist.Detail);
        var matrix = design.Encode([.. Enumerable.Range(0, rows.RowCount)], problem.Settings.Threads);
        var data = new Dataset(matrix, problem.Data.Target, problem.Settings);
        var upToSelection = fit.Options with { MaxColumns = fit.Selection.Size };
        var limits = upToSelection.Constrain(design.Inputs, [.. design.Encodings.Select(encoding => encoding.Column)]);
        limits = limits with { Price = problem.Constraints.Price };
        var widened = new Problem(data, problem.Settings, problem.Loss, limits, problem.Folds) { Gamma = problem.Gamma };

        // Hundreds of chosen columns would each cost a pass over the rows, for every regression.
        if ((double)design.Width * design.Width * problem.Folds.Count <= MostMoments)
        {
            widened.Cache<Scalar>().All(deadline);
        }

        return new(widened, new());
    }

    private CutoffSearch[] Unfinished() => [.. replacements.Values.Select(one => one.Search).Where(search => search.IsUnfinished)];
}
