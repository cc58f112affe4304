namespace CvFeatureSelection.Tests;

internal static class ProblemBuilding
{
    /// <summary>The problem as a solver sees it, without constraints.</summary>
    public static Problem ToProblem(this RandomProblem given, int threads = 1)
    {
        var settings = new Settings
        {
            Folds = FoldScheme.Given(given.Folds),
            Standardize = given.Standardize,
            SampleWeights = given.Weights,
            Threads = threads,
        };
        var data = Dataset.Read(given.X, given.Y, settings).Data;
        var constraints = new ConstraintOptions().Resolve(given.X);
        return new(data, settings, given.Hinge ? Loss.Hinge : Loss.Squared, constraints) { Gamma = given.Gamma };
    }
}
