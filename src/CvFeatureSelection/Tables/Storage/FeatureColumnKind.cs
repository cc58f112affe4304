namespace CvFeatureSelection;

/// <summary>What the cells of a <see cref="FeatureColumn"/> hold.</summary>
public enum FeatureColumnKind
{
    /// <summary>Numbers, as doubles.</summary>
    Number,

    /// <summary>Text. A selector finds out for itself whether it spells numbers, Booleans or dates.</summary>
    Text,

    /// <summary>True or false.</summary>
    Boolean,

    /// <summary>Dates, with or without a time of day.</summary>
    Date,
}
