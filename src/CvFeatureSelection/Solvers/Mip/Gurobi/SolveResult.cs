namespace CvFeatureSelection;

/// <summary>The end of a solve. There may be no solution, and the bound may be −∞.</summary>
internal sealed record SolveResult(GurobiStatus Status, double Bound, (double[] Values, double Objective)? Solution);
