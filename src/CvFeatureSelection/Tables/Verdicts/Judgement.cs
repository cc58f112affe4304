namespace CvFeatureSelection;

/// <summary>The verdicts of one result.</summary>
/// <param name="Verdicts">One for each column but the label, in the table's order.</param>
/// <param name="ResampleCount">How many resamples their frequencies rest on.</param>
/// <param name="CanProve">Whether the table is narrow enough for more time to prove a column needed.</param>
/// <param name="Warnings">What they have to warn of.</param>
internal sealed record Judgement(IReadOnlyList<ColumnVerdict> Verdicts, int ResampleCount, bool CanProve, SelectionWarning[] Warnings)
{
    public static Judgement None { get; } = new(Verdicts: [], ResampleCount: 0, CanProve: false, Warnings: []);
}
