namespace CvFeatureSelection;

/// <summary>When the search scans all subsets. Tests force it, since it is seldom needed at sizes that an oracle can enumerate.</summary>
internal enum ScanUse
{
    ByWork,
    Always,
    Never,
}

/// <summary>The switches of a scan, which only tests change.</summary>
internal sealed record ScanSwitches
{
    public ScanUse Use { get; init; }

    /// <summary>Whether products are summed from the rows even if the data are not wide.</summary>
    public bool ReadsRows { get; init; }

    /// <summary>The features in a job's range. With a strip, their products for five folds fill the second-level cache.</summary>
    public int RangeFeatures { get; init; } = 32;

    /// <summary>The features of a batch's leaves beyond those of its first.</summary>
    public int BatchFeatures => 2 * RangeFeatures;

    /// <summary>A single leaf reads each product once, so its range need not stay in the cache.</summary>
    public int RangeFeaturesOfSingleLeaf => BatchFeatures + RangeFeatures;

    public int StripColumns => 8 * RangeFeatures;

    /// <summary>A split makes enough nodes to share with other machines, and few enough to send.</summary>
    public int ChildrenPerSplit => 8 * RangeFeatures;
}
