using Microsoft.ML.Transforms;

namespace CvFeatureSelection.MLNet;

/// <summary>A step of a <see cref="ScoringChain"/> that needs the model. A saved pipeline holds only its name, which must stay.</summary>
internal abstract class ModelMapping<TInput, TOutput> : CustomMappingFactory<TInput, TOutput>
    where TInput : class, new()
    where TOutput : class, new()
{
    // Every row brings the same text, so it is parsed once. Threads that race here only parse it twice.
    private CellScorer? latest;

    public sealed override Action<TInput, TOutput> GetMapping() => Map;

    protected abstract void Map(TInput input, TOutput output);

    protected CellScorer ScorerOf(ReadOnlyMemory<char> text) => latest is { } known && known.IsOf(text) ? known : latest = new(text);
}

[CustomMappingFactoryAttribute(Name)]
internal sealed class BlankCellsMapping : CustomMappingFactory<NoCells, BlankCells>
{
    public const string Name = "CvFeatureSelection.BlankCells";

    public override Action<NoCells, BlankCells> GetMapping() => (_, _) => { };
}

[CustomMappingFactoryAttribute(Name)]
internal sealed class LabelMapping : ModelMapping<GivenLabel, ConvertedLabel>
{
    public const string Name = "CvFeatureSelection.Label";

    protected override void Map(GivenLabel input, ConvertedLabel output)
    {
        var model = ScorerOf(input.Model).Model;
        string text = CellText.Tidy(input.Text);
        output.Class = model.FindClass(text) ?? "";
        output.Number = (model.Task, output.Class) switch
        {
            (TableTask.Regression, _) => (float?)NumberText.Parse(text, decimalComma: false)?.Value ?? float.NaN,
            (_, "") => float.NaN,
            _ => output.Class == model.Classes[1] ? 1 : 0,
        };
    }
}

[CustomMappingFactoryAttribute(Name)]
internal sealed class RegressionMapping : ModelMapping<GatheredCells, RegressionScores>
{
    public const string Name = "CvFeatureSelection.Regression";

    protected override void Map(GatheredCells input, RegressionScores output) =>
        output.Score = (float)ScorerOf(input.Model).Predict(input).Values[0];
}

[CustomMappingFactoryAttribute(Name)]
internal sealed class BinaryMapping : ModelMapping<GatheredCells, BinaryScores>
{
    public const string Name = "CvFeatureSelection.Binary";

    // A cut of 0 or 1 has no finite log-odds.
    private const double LeastCut = 1e-15;

    /// <summary>ML.NET takes a score above 0 for the positive class, so the score is the log-odds less those of the cut.</summary>
    protected override void Map(GatheredCells input, BinaryScores output)
    {
        var scorer = ScorerOf(input.Model);
        var predicted = scorer.Predict(input);
        var sigmoid = ((LogisticLink)scorer.Model.Link).Sigmoid;
        double cut = Math.Clamp(scorer.Model.Cuts[1], LeastCut, 1 - LeastCut);
        output.PredictedLabel = predicted.Labels[0] == predicted.Classes[1];
        output.Score = (float)(sigmoid.Slope * predicted.RawScores[0] + sigmoid.Intercept - Math.Log(cut / (1 - cut)));
        output.Probability = (float)predicted.Responses[1];
    }
}

[CustomMappingFactoryAttribute(Name)]
internal sealed class MulticlassMapping : ModelMapping<GatheredCells, MulticlassScores>
{
    public const string Name = "CvFeatureSelection.Multiclass";

    protected override void Map(GatheredCells input, MulticlassScores output)
    {
        var predicted = ScorerOf(input.Model).Predict(input);
        output.PredictedLabel = predicted.Labels[0];
        output.Score = new float[TableLabel.MostClasses];
        Array.ConvertAll(predicted.Responses, probability => (float)probability).CopyTo(output.Score, 0);
    }
}
