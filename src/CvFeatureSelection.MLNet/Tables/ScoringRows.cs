using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>The columns that a <see cref="ScoringChain"/> makes and drops again. Saved pipelines hold these names.</summary>
internal static class Scratch
{
    public const string Model = "cvfs:model", Numbers = "cvfs:numbers", Texts = "cvfs:texts";
    public const string LabelText = "cvfs:label", LabelClass = "cvfs:labelClass", LabelNumber = "cvfs:labelNumber";
}

internal sealed class NoCells;

/// <summary>The key to look the model up by, and empty vectors for a model that has no columns of their kind.</summary>
internal sealed class BlankCells
{
    public const string Key = "model";

    [ColumnName(Scratch.Model)]
    public string Model { get; set; } = Key;

    [ColumnName(Scratch.Numbers)]
    public double[] Numbers { get; set; } = [];

    [ColumnName(Scratch.Texts)]
    public string[] Texts { get; set; } = [];
}

/// <summary>A model's text, and a row's cells in the order of its columns.</summary>
internal sealed class GatheredCells
{
    [ColumnName(Scratch.Model)]
    public ReadOnlyMemory<char> Model { get; set; }

    [ColumnName(Scratch.Numbers)]
    public double[] Numbers { get; set; } = [];

    [ColumnName(Scratch.Texts)]
    public string[] Texts { get; set; } = [];
}

internal sealed class GivenLabel
{
    [ColumnName(Scratch.Model)]
    public ReadOnlyMemory<char> Model { get; set; }

    [ColumnName(Scratch.LabelText)]
    public string Text { get; set; } = "";
}

/// <summary>A label as the model's class, and as a number: 1 for the positive class of two. Empty or NaN if it is neither.</summary>
internal sealed class ConvertedLabel
{
    [ColumnName(Scratch.LabelClass)]
    public string Class { get; set; } = "";

    [ColumnName(Scratch.LabelNumber)]
    public float Number { get; set; }
}

internal sealed class RegressionScores
{
    public float Score { get; set; }
}

internal sealed class BinaryScores
{
    public bool PredictedLabel { get; set; }

    public float Score { get; set; }

    public float Probability { get; set; }
}

internal sealed class MulticlassScores
{
    public string PredictedLabel { get; set; } = "";

    [VectorType(TableLabel.MostClasses)]
    public float[] Score { get; set; } = [];
}
