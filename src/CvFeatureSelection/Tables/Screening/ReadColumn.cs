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
