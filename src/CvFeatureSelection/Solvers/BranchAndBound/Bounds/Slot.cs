namespace CvFeatureSelection;

/// <summary>An open feature, with lower bounds on the objective of the completions that take it and of those that leave it.</summary>
/// <param name="RootSlot">The feature's slot in the root.</param>
internal record struct Slot(int RootSlot)
{
    public double IfIn;
    public double IfOut;
}
