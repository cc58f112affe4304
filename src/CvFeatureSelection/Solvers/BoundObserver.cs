namespace CvFeatureSelection;

/// <summary>Sees a bound on the subsets that hold all of <paramref name="chosen"/> and any of <paramref name="open"/>.</summary>
internal delegate void BoundObserver(int[] chosen, int[] open, double bound);
