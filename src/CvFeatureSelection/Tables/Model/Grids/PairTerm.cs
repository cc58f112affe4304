using System.Diagnostics;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>
/// What two columns do together, beyond their own terms: an effect for each pair of their nodes, between which it runs straight along
/// each axis. It is 0 on average over the training rows. Both axes can be of one column, as the hour and the weekday are.
/// </summary>
public sealed class PairTerm : TableTerm
{
    internal const string Name = "pair";

    private readonly double[][][] effects;

    internal PairTerm(string[] columns, GridAxis first, GridAxis second, double[][][] effects)
        : base(columns)
    {
        Debug.Assert(columns.Length == 2, "Each axis has a column.");
        Debug.Assert(effects.All(grid => grid.Length == first.NodeCount && grid[0].Length == second.NodeCount), "Each cell has an effect.");
        this.effects = effects;
        First = first;
        Second = second;
        Effects = effects.Select(grid => (IReadOnlyList<IReadOnlyList<double>>)grid.Select(Array.AsReadOnly).ToReadOnly()).ToReadOnly();
    }

    /// <inheritdoc/>
    public override string Kind => Name;

    /// <summary>The nodes of the first of its columns.</summary>
    public GridAxis First { get; }

    /// <summary>The nodes of the second.</summary>
    public GridAxis Second { get; }

    /// <summary>For each of the model's scores and each node of <see cref="First"/>, the effect at each of <see cref="Second"/>.</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<double>>> Effects { get; }

    internal override int LeastVersion => ModelVersions.AutoRecipe;

    internal static PairTerm ReadFields(JsonField field, int scoreCount)
    {
        var axes = Array.ConvertAll(field["axes"].Items(2), GridAxis.Read);
        double[][] ReadGrid(JsonField grid) =>
            Array.ConvertAll(grid.Items(axes[0].NodeCount), line => ReadNumbers(line, axes[1].NodeCount));
        string[] columns = Array.ConvertAll(field["columns"].Items(2), column => column.Text());
        return new(columns, axes[0], axes[1], Array.ConvertAll(field["effects"].Items(scoreCount), ReadGrid));
    }

    internal override void AddTo(Span<double> scores, NewRows rows)
    {
        var firsts = rows.ReadAgain(Columns[0], First.Reading).Span;
        var seconds = rows.ReadAgain(Columns[1], Second.Reading).Span;
        for (int row = 0; row < firsts.Length; row++)
        {
            var down = First.Locate(firsts[row]);
            var across = Second.Locate(seconds[row]);
            for (int score = 0; score < effects.Length; score++)
            {
                double atNode = across.On(effects[score][down.Node]);
                double atNext = across.On(effects[score][down.Next]);
                scores[row * effects.Length + score] += atNode + down.Share * (atNext - atNode);
            }
        }
    }

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteStartArray("axes");
        First.Write(json);
        Second.Write(json);
        json.WriteEndArray();
        json.WriteStartArray("effects");
        foreach (double[][] grid in effects)
        {
            json.WriteStartArray();
            Array.ForEach(grid, json.WriteNumbers);
            json.WriteEndArray();
        }

        json.WriteEndArray();
    }
}
