namespace CvFeatureSelection;

/// <summary>How the final fit ties a table's label to the sum of the columns' effects.</summary>
public enum TableLink
{
    /// <summary>Effects add up to the label, and are fitted by least squares. The scores of classes are then calibrated.</summary>
    Identity,

    /// <summary>Effects add up to the logarithm of the expected label, so they multiply it. No label may be negative.</summary>
    Log,

    /// <summary>Effects add up to the log-odds of the positive class of two.</summary>
    Logistic,

    /// <summary>Each of many classes has a score, and its probability is proportional to the exponential of that.</summary>
    Softmax,
}
