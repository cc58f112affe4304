using System.Collections.ObjectModel;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>Where a <see cref="TableModel"/> came from, and what it promised. It is saved with the model, and changes no score.</summary>
public sealed class TrainingRecord
{
    internal const string WeightColumnKey = "weightColumn", GroupColumnKey = "groupColumn", MissCostKey = "missCost", RecipeKey = "recipe";

    internal TrainingRecord()
    {
    }

    /// <summary>The version of the library that fitted the model.</summary>
    public string LibraryVersion { get; internal init; } = "";

    /// <summary>The <see cref="FeatureTable.Fingerprint"/> of the training table, without any columns that were excluded.</summary>
    public string DataHash { get; internal init; } = "";

    /// <summary>The number of rows of that table.</summary>
    public int RowCount { get; internal init; }

    /// <summary>The options that shape the selection and the model, as text. Most are listed only if they were set.</summary>
    public IReadOnlyDictionary<string, string> Options { get; internal init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>How the search ended, as a name of <see cref="SelectionStatus"/>.</summary>
    public string Status { get; internal init; } = "";

    /// <summary>The honest estimate, at the cut that the model was fitted with. Null if there was none.</summary>
    public ModelScores? Scores { get; internal init; }

    /// <summary>The fingerprint of the label and the model's columns alone, which is all that a table to be evaluated need have.</summary>
    internal string ModelDataHash { get; init; } = "";

    /// <summary>The decimal mark of the training file, if it showed one.</summary>
    internal char? DecimalMark { get; init; }

    /// <summary>Of two classes, the cut that <see cref="Scores"/> were measured at.</summary>
    internal double? Cut { get; init; }

    internal IReadOnlyList<ColumnSummary> Columns { get; init; } = [];

    /// <summary>Null for classes, and without an honest estimate.</summary>
    internal ResidualSpread? Residuals { get; init; }

    internal string? WeightColumn => Options.GetValueOrDefault(WeightColumnKey);

    internal string? GroupColumn => Options.GetValueOrDefault(GroupColumnKey);

    internal double? MissCost => NumberText.ParsePlain(Options.GetValueOrDefault(MissCostKey, ""));

    /// <summary>The version, the rows and the honest score.</summary>
    public override string ToString() =>
        $"Fitted by CvFeatureSelection {LibraryVersion} to {CellText.Count(RowCount, "row")}"
        + (Scores is null ? "." : Invariant($", with the {Scores.Measure} {Scores.Score.Value:F3} on unseen rows."));

    internal static TrainingRecord Read(JsonField field, TableTask task) => new()
    {
        LibraryVersion = field["library"].Text(),
        DataHash = field["dataHash"].Text(),
        ModelDataHash = field["modelDataHash"].Text(),
        RowCount = ReadCount(field["rows"]),
        DecimalMark = field.Optional("decimalMark") is { } mark ? ReadMark(mark) : null,
        Options = field["options"].Entries().ToDictionary(entry => entry.Name, entry => entry.Value.Text()).AsReadOnly(),
        Status = field["status"].Text(),
        Cut = field.Optional("cut")?.Number(largest: 1),
        Scores = field.Optional("scores") is { } scores ? ModelScores.Read(scores, task) : null,
        Columns = Array.ConvertAll(field["columns"].Items(), ColumnSummary.Read),
        Residuals = field.Optional("residuals") is { } residuals ? ResidualSpread.Read(residuals) : null,
    };

    internal static int ReadCount(JsonField field) => field.Number(int.MaxValue) is >= 0 and double count && double.IsInteger(count)
        ? (int)count
        : throw field.Damaged("must be a count");

    /// <summary>Whether the label and the model's columns have the cells that they had in training.</summary>
    internal bool IsOf(FeatureColumn label, IEnumerable<FeatureColumn> columns) =>
        label.RowCount == RowCount && CellHash.OfCells([label, .. columns]) == ModelDataHash;

    internal ColumnSummary? SummaryOf(string column) => Columns.FirstOrDefault(summary => summary.Name == column);

    /// <summary>Writes an object, as the value of a property that the caller has named.</summary>
    internal void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("library", LibraryVersion);
        json.WriteString("dataHash", DataHash);
        json.WriteString("modelDataHash", ModelDataHash);
        json.WriteNumber("rows", RowCount);
        if (DecimalMark is { } mark)
        {
            json.WriteString("decimalMark", [mark]);
        }

        json.WriteStartObject("options");
        foreach (var (name, value) in Options)
        {
            json.WriteString(name, value);
        }

        json.WriteEndObject();
        json.WriteString("status", Status);
        if (Cut is { } cut)
        {
            json.WriteNumber("cut", cut);
        }

        if (Scores is not null)
        {
            json.WritePropertyName("scores");
            Scores.Write(json);
        }

        json.WriteStartArray("columns");
        foreach (var column in Columns)
        {
            column.Write(json);
        }

        json.WriteEndArray();
        if (Residuals is not null)
        {
            json.WritePropertyName("residuals");
            Residuals.Write(json);
        }

        json.WriteEndObject();
    }

    private static char ReadMark(JsonField field) =>
        field.Text() is [('.' or ',') and var mark] ? mark : throw field.Damaged("must be a point or a comma");
}
