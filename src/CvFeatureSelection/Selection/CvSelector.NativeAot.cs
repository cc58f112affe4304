namespace CvFeatureSelection;

public abstract partial class CvSelector<TSelf> : IFeatureSelector
{
    // Native AOT compiles no code for a generic override with a narrower return type, and a call through the interface or the
    // base class then ends the process. Implementing the interface again, beside the override, makes it do so.
    SelectionResult<TLabel> IFeatureSelector.Fit<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken) =>
        Fit(x, y, cancellationToken);
}
