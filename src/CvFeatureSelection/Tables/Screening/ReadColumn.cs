using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>A candidate with its cells read as doubles.</summary>
internal abstract class ReadColumn(Candidate candidate, ReadCells cells)
{
    // What fewer rows have in common, a category or a gap, is too little to learn an effect from.
    private const int LeastRowsAtMost = 5, LeastRowsAtLeast = 2, RowsPerLeastRow = 20;

    public Candidate Candidate => candidate;
    public string Name => candidate.Name;
    public ReadCells Cells { get; } = cells;
    public ReadOnlyMemory<double> Values => Cells.Values;
    public int MissingCount { get; } = cells.MissingCount;

    /// <summary>How many rows a category, or the missing cells, need for an effect of their own.</summary>
    public int LeastRows => Math.Clamp(Values.Length / RowsPerLeastRow, LeastRowsAtLeast, LeastRowsAtMost);

    public abstract ColumnUse Use { get; }

    /// <summary>What was found in it, as a phrase.</summary>
    public abstract string Description { get; }

    /// <summary>Why there is nothing to learn from it, as a phrase, or null if there is.</summary>
    public abstract string? Sameness { get; }

    /// <summary>Whether the cells only sort the rows into sets, so that any column that makes the same sets is a copy.</summary>
    public abstract bool IsPartition { get; }

    /// <summary>Reads a candidate as its cells and the caller suggest. Null if its text only names the rows.</summary>
    /// <exception cref="ArgumentException">The caller has named missing numbers of a column that holds none.</exception>
    public static ReadColumn? Learn(Candidate candidate)
    {
        if (candidate.Treatment == ColumnTreatment.Words)
        {
            return TextColumn.Of(candidate);
        }

        var treatment = candidate.Treatment;
        var reading = ReadingChoice.Learn(candidate.Column, treatment, candidate.IsWanted, readsLimits: candidate.IsReadRichly);
        if (candidate.MissingNumbers.Length > 0)
        {
            reading = NumberReading.Masked(reading, candidate.MissingNumbers, candidate.Name);
        }

        if (reading is null)
        {
            return candidate.IsReadRichly && TextColumn.HasWords(candidate.Column) ? TextColumn.Of(candidate) : null;
        }

        var column = Of(candidate, reading);

        // A guess must not break the promise of a monotone effect.
        bool seeksCodes = candidate is { IsReadRichly: true, Direction: 0 };
        return seeksCodes && column is QuantityColumn numbers && MissingCodes.Find(numbers) is [_, ..] codes
            ? numbers.Without(codes, areCodes: true)
            : column;
    }

    public static ReadColumn Of(Candidate candidate, ColumnReading reading) => reading switch
    {
        CategoryReading categories => new CategoryColumn(candidate, categories, reading.Read(candidate.Column)),
        QuantityReading quantities => new QuantityColumn(candidate, quantities, reading.Read(candidate.Column)),
        _ => throw new UnreachableException($"No kind of column takes a {reading.GetType().Name}."),
    };

    /// <summary>Where its cells lie in the space of a Gaussian term.</summary>
    /// <param name="mostCategories">The most categories that may have a coordinate of their own.</param>
    public abstract KernelAxis ToAxis(int mostCategories);
}
