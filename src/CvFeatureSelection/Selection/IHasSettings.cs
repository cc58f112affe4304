namespace CvFeatureSelection;

/// <summary>Lets code that fits a selector to some of the rows cut its per-row options to match.</summary>
internal interface IHasSettings
{
    Settings Settings { get; }

    IFeatureSelector With(Settings settings);
}
