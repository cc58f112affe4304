using System.Diagnostics;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>
/// What single numbers, the hours, the weekdays or the season add to a column's <see cref="CurveTerm"/>. It is 0 on average over the
/// training rows.
/// </summary>
public sealed class GridTerm : TableTerm
{
    internal const string Name = "grid";

    private readonly double[][] effects;

    internal GridTerm(string column, GridAxis axis, double[][] effects)
        : base([column])
    {
        Debug.Assert(effects.All(ofScore => ofScore.Length == axis.NodeCount), "Each node has an effect.");
        this.effects = effects;
        Axis = axis;
        Effects = effects.Select(Array.AsReadOnly).ToReadOnly();
    }

    /// <inheritdoc/>
    public override string Kind => Name;

    /// <summary>The nodes.</summary>
    public GridAxis Axis { get; }

    /// <summary>For each of the model's scores, the effect at each of <see cref="GridAxis.Nodes"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Effects { get; }

    internal override int LeastVersion => ModelVersions.AutoRecipe;

    internal static GridTerm ReadFields(JsonField field, int scoreCount)
    {
        var axis = GridAxis.Read(field["axis"]);
        return new(field["columns"].Items(1)[0].Text(), axis, ReadEffects(field, scoreCount, axis.NodeCount));
    }

    internal override void AddTo(Span<double> scores, NewRows rows)
    {
        var values = rows.ReadAgain(Columns[0], Axis.Reading).Span;
        if (Axis is ValueAxis)
        {
            rows.NoteMarks(Columns[0], values);
        }

        for (int row = 0; row < values.Length; row++)
        {
            var place = Axis.Locate(values[row]);
            for (int score = 0; score < effects.Length; score++)
            {
                scores[row * effects.Length + score] += place.On(effects[score]);
            }
        }
    }

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WritePropertyName("axis");
        Axis.Write(json);
        WriteEffects(json, effects);
    }
}
