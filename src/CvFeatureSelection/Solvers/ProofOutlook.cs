namespace CvFeatureSelection;

/// <summary>Whether a search expects to finish its proof within its time limit. It is a forecast, and can change.</summary>
public enum ProofOutlook
{
    /// <summary>It is too early to tell.</summary>
    Unknown,

    /// <summary>At the present pace it will.</summary>
    InReach,

    /// <summary>It plainly will not.</summary>
    OutOfReach,
}
