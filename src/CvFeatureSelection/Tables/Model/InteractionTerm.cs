using System.Diagnostics;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>
/// The effect of some columns together: a sum of Gaussian bumps, each around a landmark. It is 0 on average over the training
/// rows. A landmark is the centre of a cluster of training rows, and so can be one row's values in these columns.
/// </summary>
public sealed class InteractionTerm : TableTerm
{
    internal const string Name = "gaussian";

    private readonly KernelAxis[] axes;
    private readonly double[][] landmarks, effects;
    private readonly double[] offsets;
    private readonly double sharpness;

    internal InteractionTerm(
        string[] columns, KernelAxis[] axes, double[][] landmarks, double sharpness, double[][] effects, double[] offsets)
        : base(columns)
    {
        Debug.Assert(axes.Length == columns.Length, "Each column has an axis.");
        Debug.Assert(effects.All(ofScore => ofScore.Length == landmarks.Length), "Each landmark has an effect.");
        this.axes = axes;
        this.landmarks = landmarks;
        this.sharpness = sharpness;
        this.effects = effects;
        this.offsets = offsets;
    }

    /// <inheritdoc/>
    public override string Kind => Name;

    /// <summary>The number of landmarks, which a saved model holds.</summary>
    public int LandmarkCount => landmarks.Length;

    internal override int LeastVersion => axes.Max(axis => axis.Reading.LeastVersion);

    internal static InteractionTerm ReadFields(JsonField field, int scoreCount)
    {
        string[] columns = Array.ConvertAll(SomeItems(field["columns"]), column => column.Text());
        var axes = Array.ConvertAll(field["axes"].Items(columns.Length), KernelAxis.Read);
        int dimension = axes.Sum(axis => axis.Width);
        double[][] landmarks = Array.ConvertAll(SomeItems(field["landmarks"]), landmark => ReadPoint(landmark, dimension));
        double sharpness = field["sharpness"].Number(KernelAxis.LargestCoordinate);
        if (sharpness <= 0)
        {
            throw field["sharpness"].Damaged("must be above 0");
        }

        double[][] effects = ReadEffects(field, scoreCount, landmarks.Length);
        return new(columns, axes, landmarks, sharpness, effects, ReadNumbers(field["offsets"], scoreCount));
    }

    internal override void AddTo(Span<double> scores, NewRows rows)
    {
        var space = new KernelSpace(axes, [.. Columns.Zip(axes, (column, axis) => rows.Read(column, axis.Reading))]);
        using var arena = new Arena();
        var tile = new GaussianTile(new(space, landmarks, sharpness), arena);
        var values = arena.Matrix<double>(Math.Min(rows.Count, GaussianTile.MostRows), LandmarkCount);
        var heights = arena.Matrix<double>(effects.Length, LandmarkCount);
        for (int score = 0; score < effects.Length; score++)
        {
            effects[score].CopyTo(heights.Row(score).First(LandmarkCount));
        }

        foreach (int[] some in Enumerable.Range(0, rows.Count).Chunk(GaussianTile.MostRows))
        {
            tile.Evaluate(some, values.Part(0, 0, some.Length, LandmarkCount));
            for (int i = 0; i < some.Length; i++)
            {
                for (int score = 0; score < effects.Length; score++)
                {
                    double sum = DenseRows<double>.Dot(values.Row(i), heights.Row(score), LandmarkCount);
                    scores[some[i] * effects.Length + score] += offsets[score] + sum;
                }
            }
        }
    }

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteStartArray("axes");
        foreach (var axis in axes)
        {
            axis.Write(json);
        }

        json.WriteEndArray();
        json.WriteNumber("sharpness", sharpness);
        json.WriteStartArray("landmarks");
        foreach (double[] landmark in landmarks)
        {
            json.WriteNumbers(landmark);
        }

        json.WriteEndArray();
        WriteEffects(json, effects);
        json.WritePropertyName("offsets");
        json.WriteNumbers(offsets);
    }

    private static JsonField[] SomeItems(JsonField list) => list.Items() is { Length: > 0 } items ? items : throw list.Damaged("is empty");

    private static double[] ReadPoint(JsonField list, int dimension) =>
        Array.ConvertAll(list.Items(dimension), coordinate => coordinate.Number(KernelAxis.LargestCoordinate));
}
