namespace CvFeatureSelection;

/// <summary>A point of <see cref="TableSelectionResult.SizeCurve"/>.</summary>
public sealed class SizeScore
{
    internal SizeScore(int columns, double score)
    {
        Columns = columns;
        Score = score;
    }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The AUC, accuracy or R² of so many columns, on rows that had no part in choosing them.</summary>
    public double Score { get; }

    /// <summary>The number and the score.</summary>
    public override string ToString() => Invariant($"{CellText.Count(Columns, "column")}: {Score:F3}");
}
