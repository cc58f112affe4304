namespace CvFeatureSelection;

/// <summary>The choice of C, and of one of the models that a method offers at each C.</summary>
/// <param name="C">The C chosen.</param>
/// <param name="Choice">The position of the model chosen, or null if none was compared.</param>
/// <param name="Accuracies">The best accuracy at each C that was tried on all folds.</param>
/// <param name="Converged">Whether all of the grid was tried, and all fits converged.</param>
/// <param name="RanOut">Whether the deadline left some of the grid untried.</param>
internal sealed record Tuning(double C, int? Choice, SortedDictionary<double, double> Accuracies, bool Converged, bool RanOut)
{
    public static Tuning Fixed(double c) => new(c, Choice: null, Accuracies: [], Converged: true, RanOut: false);
}
