namespace CvFeatureSelection;

/// <summary>By what a path ranks the columns and fits them: one of the settings among which held-out rows choose.</summary>
/// <param name="Scaling">The columns, and their scales.</param>
/// <param name="Penalty">λ, for rows whose mean weight is 1.</param>
/// <param name="Surcharge">Under a budget, inputs rank by their gain over their cost plus this. If it is infinite, by their gain.</param>
internal sealed record PathRule(PathScaling Scaling, double Penalty, double Surcharge = double.PositiveInfinity);

/// <summary>
/// A matrix with a factor for each input. To widen a column is to lessen its penalty, so several scalings can share one matrix.
/// </summary>
internal sealed class PathScaling
{
    /// <param name="matrix">The matrix.</param>
    /// <param name="emphasis">What each input's columns are multiplied by; null for 1.</param>
    public PathScaling(PathMatrix matrix, double[]? emphasis = null)
    {
        Matrix = matrix;
        Emphasis = emphasis;
        PenaltyFactors = new float[matrix.SlotCount];
        Array.Fill(PenaltyFactors, 1);
        foreach (var panel in emphasis is null ? [] : matrix.Panels)
        {
            for (int k = 0; k < panel.InputCount; k++)
            {
                double factor = emphasis![panel.FirstInput + k];
                PenaltyFactors.AsSpan(panel.FirstSlot)[panel.Starts[k]..panel.Starts[k + 1]].Fill((float)(1 / (factor * factor)));
            }
        }
    }

    public PathMatrix Matrix { get; }
    public double[]? Emphasis { get; }

    /// <summary>For each slot of the matrix, its share of the penalty.</summary>
    public float[] PenaltyFactors { get; }
}
