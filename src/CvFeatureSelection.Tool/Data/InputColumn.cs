using System.Text.Json;
using System.Text.Json.Serialization;
using CvFeatureSelection.Tool.Files;

namespace CvFeatureSelection.Tool.Data;

/// <summary>How a column becomes features: itself if it holds numbers, or one indicator for each of its categories.</summary>
internal sealed record Variable(string Column, string[]? Categories = null)
{
    /// <summary>The entry of a model's metadata that holds its variables.</summary>
    private const string Key = "cvfs.columns";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    [JsonIgnore]
    public string[] Features => Categories is null ? [Column] : Array.ConvertAll(Categories, category => $"{Column}={category}");

    /// <summary>Records the text columns in the model; any other feature is a column of numbers.</summary>
    public static LinearModel<string> Save(IEnumerable<Variable> variables, LinearModel<string> model) =>
        variables.Where(variable => variable.Categories is not null).ToArray() is [_, ..] text
            ? model.WithMetadata(Key, JsonSerializer.Serialize(text, Json))
            : model;

    /// <summary>The variables of all the model's features, in order.</summary>
    /// <exception cref="InvalidDataException">The metadata does not describe the model's features.</exception>
    public static List<Variable> Load(LinearModel<string> model)
    {
        var damaged = new InvalidDataException($"The model is damaged: its metadata '{Key}' does not describe its features.");
        Queue<Variable?> text;
        try
        {
            text = JsonSerializer.Deserialize<Queue<Variable?>>(model.Metadata.GetValueOrDefault(Key, "[]"), Json) ?? throw damaged;
        }
        catch (JsonException)
        {
            throw damaged;
        }

        var (variables, names) = (new List<Variable>(), model.FeatureNames);
        for (int j = 0; j < names.Count; j += variables[^1].Features.Length)
        {
            bool starts = text.TryPeek(out var next) && next?.Features is [var first, ..] && first == names[j];
            variables.Add(starts ? text.Dequeue()! : new(names[j]));
        }

        return text.Count == 0 && variables.SelectMany(variable => variable.Features).SequenceEqual(names) ? variables : throw damaged;
    }

    /// <summary>Writes this variable's features, from index <paramref name="first"/> on, into rows that hold zeros.</summary>
    /// <param name="table">The file.</param>
    /// <param name="column">The file's column for this variable.</param>
    /// <param name="rows">The file's row for each row of <paramref name="x"/>.</param>
    /// <param name="x">The features.</param>
    /// <param name="first">The index of this variable's first feature.</param>
    /// <param name="unknown">Called with each row whose category is not among <see cref="Categories"/>.</param>
    public void Encode(Table table, Column column, int[] rows, double[][] x, int first, Action<int>? unknown = null)
    {
        var indices = (Categories ?? []).Index().ToLookup(entry => Files.Column.Fold(entry.Item), entry => entry.Index);
        foreach (var (i, row) in rows.Index())
        {
            if (Categories is null)
            {
                x[i][first] = table.Number(row, column);
            }
            else if (indices[Files.Column.Fold(column[row])].FirstOrDefault(-1) is >= 0 and int k)
            {
                x[i][first + k] = 1;
            }
            else
            {
                unknown?.Invoke(row);
            }
        }
    }
}
