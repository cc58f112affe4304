using Microsoft.Extensions.Logging.Abstractions;

namespace CvFeatureSelection;

/// <summary>
/// The columns that are chosen again on random halves of the rows. Each half comes with its complement, and keeps groups and stretches
/// of time whole. The choice is made step by step, with the fit's encoding, penalty and price, on one deal of the folds.
/// </summary>
internal sealed class Resamples
{
    public const int Planned = 50;

    // A half is cut down to so many rows, or encoded cells.
    private const int MostRows = 20_000, MostCells = 2_000_000;

    // Rows in time order are dealt in so many stretches.
    private const int Stretches = 20;

    private readonly HashSet<string>[] choices;

    private Resamples(IEnumerable<string[]> choices) => this.choices = [.. choices.Select(choice => choice.ToHashSet())];

    /// <summary>How many were finished.</summary>
    public int Count => choices.Length;

    /// <summary>The columns that any of them chose.</summary>
    public HashSet<string> Chosen => field ??= [.. choices.SelectMany(choice => choice)];

    public static Resamples Run(TableProblem encoded, TableOptions options, Deadline deadline)
    {
        int[] HalfAt(int index) => Half(encoded.Rows, new Random(HashOf(options.Settings.Seed, pair: index / 2)), side: index % 2);
        if (encoded.Shortlisting is { } shortlisting)
        {
            // All the rows drew up the shortlist, so a choice from that alone would seem far too stable.
            int[][] halves = [.. Enumerable.Range(0, Planned).TakeWhile(_ => !deadline.IsDue).Select(HalfAt)];
            return new(shortlisting.Reselect(halves, options.Settings.Threads, deadline));
        }

        var alone = options with { Settings = options.Settings with { Threads = 1, Logger = NullLogger.Instance } };
        string[]?[] choices = new string[Planned][];
        Workers.For(Planned, options.Settings.Threads, index =>
        {
            try
            {
                deadline.ThrowIfDue();
                choices[index] = Choose(encoded, HalfAt(index), alone, deadline);
            }
            catch (OperationCanceledException) when (deadline.IsDue)
            {
                // A choice that was cut short is not used.
            }
            catch (ArgumentException)
            {
                // The half is too small to make folds of, or lacks a class.
            }
        });
        return new(choices.OfType<string[]>());
    }

    /// <summary>The share that chose any of some columns; NaN if there are no resamples.</summary>
    public double Frequency(params IReadOnlyList<string> columns) => (double)choices.Count(choice => choice.Overlaps(columns)) / Count;

    /// <summary>The streams of <see cref="Random"/> for consecutive seeds are alike.</summary>
    private static int HashOf(int seed, int pair) => (int)(unchecked((ulong)(seed * (long)Planned + pair + 1) * 0x9E3779B97F4A7C15) >> 33);

    /// <summary>The units are shuffled within each class, and go to the two sides in turn.</summary>
    private static int[] Half(TrainingTable table, Random random, int side)
    {
        int UnitOf(int row) => table.Folds.Relation switch
        {
            RowRelation.Grouped => table.Folds.Keys![row],
            RowRelation.InTimeOrder => (int)((long)row * Stretches / table.RowCount),
            _ => row,
        };

        int[] rows = [.. Enumerable.Range(0, table.RowCount)];
        int[] firstRows = table.Folds.Relation is RowRelation.Grouped or RowRelation.InTimeOrder ? [.. rows.DistinctBy(UnitOf)] : [.. rows];
        random.Shuffle(firstRows);
        var byClass = firstRows.GroupBy(row => table.Label.HasClasses ? table.Label.Values[row] : 0).SelectMany(ofClass => ofClass);
        var taken = byClass.Where((_, place) => place % 2 == side).Select(UnitOf).ToHashSet();
        return Array.FindAll(rows, row => taken.Contains(UnitOf(row)));
    }

    private static string[] Choose(TableProblem encoded, int[] half, TableOptions options, Deadline deadline)
    {
        var (table, design, whole) = encoded;
        int[] rows = table.Sample(half, Math.Min(MostRows, MostCells / design.Width));
        var sampled = (table with { Candidates = [] }).Take(rows);
        var problem = TableProblem.Of(sampled, design, design.Encode(rows, threads: 1), options, repeats: 1).Problem;
        var limits = problem.Constraints with { Price = whole.Constraints.Price / whole.Folds.Repeats.Length };
        return design.NamesOf(Stepwise.Choose(problem with { Gamma = whole.Gamma, Constraints = limits }, deadline));
    }
}
