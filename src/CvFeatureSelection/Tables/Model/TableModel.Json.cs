using System.Text.Json;

namespace CvFeatureSelection;

public sealed partial class TableModel
{
    private static readonly ModelFile File = new(nameof(TableModel), ModelVersions.Newest);

    // In the order of TableTask.
    private static readonly string[] TaskNames = ["binary", "multiclass", "regression"];

    /// <summary>Opens a model that <see cref="Save"/> wrote. It scores as the saved one did, to the bit.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InvalidDataException">The file is damaged, holds another kind of model, or needs a newer release.</exception>
    /// <exception cref="IOException">The file could not be read.</exception>
    public static TableModel Load(string path) => File.Load(path, Read);

    /// <summary>Reads the text that <see cref="ToJson"/> gives.</summary>
    /// <param name="json">The text.</param>
    /// <exception cref="InvalidDataException">The text is damaged, holds another kind of model, or needs a newer release.</exception>
    public static TableModel FromJson(string json) => File.FromJson(json, Read);

    /// <summary>The model as readable, versioned JSON.</summary>
    public string ToJson() => File.Write(WriteFields, Terms.Select(term => term.LeastVersion).Append(link.LeastVersion).Max());

    /// <summary>Writes <see cref="ToJson"/> to a file, which is replaced whole or not at all.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="IOException">The file could not be written.</exception>
    public void Save(string path) => AtomicFile.Write(path, writer => writer.Write(ToJson()));

    private static TableModel Read(JsonField root)
    {
        var taskField = root["task"];
        int taskIndex = Array.IndexOf(TaskNames, taskField.Text());
        var task = taskIndex >= 0 ? (TableTask)taskIndex : throw taskField.Damaged($"must be one of {CellText.QuoteSome(TaskNames)}");
        var decision = task == TableTask.Regression ? null : ClassDecision.Read(root, task);
        var link = Link.Read(root, task, decision?.Classes.Length ?? 0);
        return new(
            root["label"].Text(),
            TableTerm.ReadNumbers(root["intercepts"], link.ScoreCount),
            root["terms"].Items().Select(term => TableTerm.Read(term, link.ScoreCount)),
            link,
            decision,
            ModelNotes.Read(root))
        {
            Training = root.Optional("training") is { } training ? TrainingRecord.Read(training, task) : null,
        };
    }

    private void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("task", TaskNames[(int)Task]);
        json.WriteString("label", JsonWriting.Faithful(Label));
        decision?.WriteFields(json);
        link.WriteFields(json);
        json.WritePropertyName("intercepts");
        json.WriteNumbers(intercepts);
        json.WriteStartArray("terms");
        foreach (var term in Terms)
        {
            term.Write(json);
        }

        json.WriteEndArray();
        notes.Write(json);
        if (Training is not null)
        {
            json.WritePropertyName("training");
            Training.Write(json);
        }
    }
}
