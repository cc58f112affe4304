using System.Collections.Immutable;

namespace CvFeatureSelection;

/// <summary>All that a <see cref="TableSelector"/> has been told. Columns are named as the caller spelled them.</summary>
internal sealed record TableOptions
{
    public static TimeSpan DefaultTimeLimit => TimeSpan.FromSeconds(60);

    /// <summary>The seed, threads, logger, time limit and positive label. The table gives the folds and the weights.</summary>
    public Settings Settings { get; init; } = new() { Standardize = true };

    /// <summary>The solver and what else to search for. The procedure chooses γ and states the constraints.</summary>
    public CvOptions Search { get; init; } = new();

    /// <summary>What the time limit is measured on. Tests bring their own.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public TableTask? Task { get; init; }
    public int FoldCount { get; init; } = 5;

    /// <summary>Null to choose by the table's size.</summary>
    public int? Repeats { get; init; }

    public int MinColumns { get; init; }
    public int MaxColumns { get; init; } = int.MaxValue;
    public string[] Required { get; init; } = [];
    public string[] Excluded { get; init; } = [];
    public ImmutableDictionary<string, double> Costs { get; init; } = [];
    public double Budget { get; init; } = double.PositiveInfinity;
    public ImmutableList<(string Column, ColumnTreatment Treatment)> Treatments { get; init; } = [];
    public ImmutableList<(string Column, double Value)> MissingValues { get; init; } = [];

    public string? WeightColumn { get; init; }
    public string? GroupColumn { get; init; }
    public string? TimeColumn { get; init; }
    public string? FoldColumn { get; init; }

    /// <summary>Whether the auto recipe is followed, and not the plain one.</summary>
    public bool IsAuto { get; init; }

    /// <summary>Whether the auto recipe makes a shortlist; null to go by the table's shape. Part of a table follows the whole.</summary>
    public bool? IsWide { get; init; }

    /// <summary>
    /// Whether a wide table is searched whole; null to do so if the limits allow a scan. Part of a table follows the whole.
    /// </summary>
    public bool? SearchesAllColumns { get; init; }

    /// <summary>Null to leave it to the recipe.</summary>
    public bool? Compact { get; init; }

    /// <summary>Null to leave it to the recipe.</summary>
    public bool? Verdicts { get; init; }

    public bool WantsVerdicts => Verdicts ?? IsAuto;
    public bool ConfirmedOnly { get; init; }

    /// <inheritdoc cref="Compact"/>
    public TableLink? Link { get; init; }

    /// <inheritdoc cref="Compact"/>
    public bool? Pairs { get; init; }

    public string[] Increasing { get; init; } = [];
    public string[] Decreasing { get; init; } = [];

    public bool Straight { get; init; }
    public bool BaseRateCut { get; init; }

    /// <summary>The probability from which the positive class is predicted, if not ½ or the base rate.</summary>
    public double? Cut { get; init; }

    /// <summary>The cost of a missed positive, if <see cref="Cut"/> follows from one.</summary>
    public double? MissCost { get; init; }

    public bool Interactions { get; init; }
    public bool InteractionCheck { get; init; } = true;
    public bool Estimate { get; init; } = true;
    public IProgress<TableProgress>? Progress { get; init; }

    /// <summary>The limits on a selection from the inputs of these columns.</summary>
    /// <exception cref="ArgumentException">No selection meets them all.</exception>
    public Constraints Constrain(Input[] inputs, ReadColumn[] columns)
    {
        int[] required = [.. Enumerable.Range(0, columns.Length).Where(j => columns[j].Candidate.IsRequired)];
        var limits = new ConstraintOptions { Min = MinColumns, Max = MaxColumns, Required = FeatureKey.From(required), Budget = Budget };
        return limits.Resolve(inputs, new((key, _) => key.Index, j => $"'{inputs[j].Name}'", "columns"));
    }
}
