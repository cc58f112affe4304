namespace CvFeatureSelection.Tool;

/// <summary>What a method takes the label column for.</summary>
internal enum LabelKind
{
    TwoClasses,
    ManyClasses,
    Number,
}
