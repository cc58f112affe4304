using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>A part of a <see cref="TableModel"/>: it reads some columns, and adds to each of a row's scores.</summary>
public abstract class TableTerm
{
    /// <summary>A saved number is held to this, so that no sum of effects can overflow.</summary>
    private protected const double LargestSaved = 1e150;

    private protected TableTerm(string[] columns) => Columns = Array.AsReadOnly(columns);

    /// <summary>The kind of term, as a saved model names it, such as <c>curve</c> or <c>categories</c>.</summary>
    public abstract string Kind { get; }

    /// <summary>The columns that it reads.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The first version of the saved format that can hold it.</summary>
    internal abstract int LeastVersion { get; }

    /// <summary>The kind and the columns.</summary>
    public override string ToString() => $"{Kind} of {string.Join(", ", Columns)}";

    internal static TableTerm Read(JsonField field, int scoreCount)
    {
        var kind = field["kind"];
        return kind.Text() switch
        {
            CurveTerm.Name => CurveTerm.ReadFields(field, scoreCount),
            CategoryTerm.Name => CategoryTerm.ReadFields(field, scoreCount),
            InteractionTerm.Name => InteractionTerm.ReadFields(field, scoreCount),
            GridTerm.Name => GridTerm.ReadFields(field, scoreCount),
            PairTerm.Name => PairTerm.ReadFields(field, scoreCount),
            WordTerm.Name => WordTerm.ReadFields(field, scoreCount),
            var other => throw kind.Damaged($"is '{other}', a kind of term that this release does not know"),
        };
    }

    internal static double[] ReadNumbers(JsonField list, int count) =>
        Array.ConvertAll(list.Items(count), item => item.Number(LargestSaved));

    internal static double[] ReadAscending(JsonField list)
    {
        double[] numbers = Array.ConvertAll(list.Items(), item => item.Number(NumberText.Largest));
        bool ascend = numbers.Length > 0 && numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
        return ascend ? numbers : throw list.Damaged("must hold one or more ascending numbers");
    }

    internal void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("kind", Kind);
        json.WriteTexts("columns", Columns);
        WriteFields(json);
        json.WriteEndObject();
    }

    /// <summary>Adds the term's effects to the scores, which lie row after row.</summary>
    internal abstract void AddTo(Span<double> scores, NewRows rows);

    private protected static double[][] ReadEffects(JsonField field, int scoreCount, int length) =>
        Array.ConvertAll(field["effects"].Items(scoreCount), list => ReadNumbers(list, length));

    private protected static void WriteEffects(Utf8JsonWriter json, double[][] effects)
    {
        json.WriteStartArray("effects");
        foreach (double[] ofScore in effects)
        {
            json.WriteNumbers(ofScore);
        }

        json.WriteEndArray();
    }

    private protected abstract void WriteFields(Utf8JsonWriter json);
}
