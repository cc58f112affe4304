namespace CvFeatureSelection;

/// <summary>A selector's fit to one outer fold's training rows, beside the rows that were held out from it.</summary>
/// <param name="Fit">The selector's result.</param>
/// <param name="HeldOut">The held-out rows' indices.</param>
/// <param name="X">Their features.</param>
/// <param name="Truth">Their labels.</param>
/// <param name="Weights">Their weights.</param>
internal sealed record OuterFold<TLabel, TFit>(TFit Fit, int[] HeldOut, FeatureMatrix X, TLabel[] Truth, double[] Weights);
