namespace CvFeatureSelection;

/// <summary>A logistic fit. The least deviance on its columns lies from <see cref="Bound"/> to <see cref="Deviance"/>.</summary>
/// <param name="Columns">The columns, from the intercept.</param>
/// <param name="V">Their weights.</param>
/// <param name="Deviance">The deviance of these weights; 0 if they separate the classes.</param>
/// <param name="Bound">A proven lower bound.</param>
/// <param name="Converged">Whether the two agree up to round-off.</param>
internal sealed record LogisticFit(int[] Columns, double[] V, double Deviance, double Bound, bool Converged)
{
    public bool SeparatesClasses => Deviance == 0;
}
