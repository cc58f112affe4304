namespace CvFeatureSelection;

/// <summary>What follows if the positive class is predicted from some probability on. Shares are by weight.</summary>
/// <param name="Cut">That probability.</param>
/// <param name="Flagged">The share of all rows that are predicted positive.</param>
/// <param name="Found">The share of the positive rows that are; NaN if there are none.</param>
/// <param name="FalseAlarms">The share of the negative rows that are; NaN if there are none.</param>
/// <param name="Precision">The share of the flagged rows that are positive; NaN if there are none.</param>
public readonly record struct CutOutcome(double Cut, double Flagged, double Found, double FalseAlarms, double Precision)
{
    // As shares of all rows.
    private double MissedShare { get; init; }

    private double FalseAlarmShare { get; init; }

    /// <summary>The mean cost of a row, where a false alarm costs 1.</summary>
    /// <param name="missCost">What a missed positive costs.</param>
    public double CostPerRow(double missCost) => FalseAlarmShare + missCost * MissedShare;

    internal static CutOutcome Of(double cut, IReadOnlyList<double> probabilities, Func<int, bool> isPositive, Func<int, double> weight)
    {
        double found = 0, missed = 0, alarms = 0, passed = 0;
        for (int row = 0; row < probabilities.Count; row++)
        {
            bool isFlagged = probabilities[row] >= cut;
            ref double tally = ref isPositive(row) ? ref (isFlagged ? ref found : ref missed) : ref (isFlagged ? ref alarms : ref passed);
            tally += weight(row);
        }

        double total = found + missed + alarms + passed;
        return new(cut, (found + alarms) / total, found / (found + missed), alarms / (alarms + passed), found / (found + alarms))
        {
            MissedShare = missed / total,
            FalseAlarmShare = alarms / total,
        };
    }
}
