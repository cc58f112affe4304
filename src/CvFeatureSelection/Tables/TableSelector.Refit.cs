namespace CvFeatureSelection;

public sealed partial class TableSelector
{
    /// <summary>Sets the link of the auto recipe's final fit. By default it is the one of least held-out loss.</summary>
    public TableSelector WithLink(TableLink link) => new(Options with { Link = Defined(link, nameof(link)) });

    /// <summary>Says whether the auto recipe's final fit may have terms for pairs of the selected columns, as it may by default.</summary>
    public TableSelector WithPairs(bool pairs = true) => new(Options with { Pairs = pairs });

    /// <summary>
    /// In the auto recipe's final fit, a greater value of one of these columns never lowers the prediction, or the probability of the
    /// positive class. Such a column joins no pair. The search does not know of this, and need not select it.
    /// </summary>
    /// <param name="names">Columns of numbers, dates, or true and false.</param>
    public TableSelector WithIncreasing(params IEnumerable<string> names) =>
        new(Options with { Increasing = [.. Options.Increasing, .. Checked(names)] });

    /// <summary>As <see cref="WithIncreasing"/>, but a greater value never raises the prediction.</summary>
    /// <inheritdoc cref="WithIncreasing"/>
    public TableSelector WithDecreasing(params IEnumerable<string> names) =>
        new(Options with { Decreasing = [.. Options.Decreasing, .. Checked(names)] });
}
