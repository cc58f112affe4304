using System.Text;

namespace CvFeatureSelection.Tool;

/// <summary>A model file of any kind that the commands take.</summary>
internal abstract class SavedModel
{
    public static SavedModel Load(string path, CancellationToken cancellation)
    {
        var reading = new Reading(path, new() { Encoding = Encoding.UTF8, Names = FileFlags.Names }, cancellation);
        string json = string.Join('\n', new TextSource(ByteSource.FromFile(reading), reading).Lines().Select(line => line.Text));
        try
        {
            // A file that is no model at all is left to the oldest reader, which says what is wrong with it.
            return ModelFile.KindOf(json) switch
            {
                nameof(TableModel) => new SavedTableModel(TableModel.FromJson(json)),
                nameof(RegressionModel) => new SavedRegressionModel(RegressionModel.FromJson(json)),
                nameof(MulticlassModel) => new SavedMulticlassModel(MulticlassModel.FromJson<string>(json)),
                _ => new SavedLinearModel(LinearModel.FromJson<string>(json)),
            };
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{path}: {error.Message}");
        }
    }

    /// <summary>Opens a model for a command that takes only those of tables.</summary>
    public static TableModel LoadTableModel(string path, Subcommand command, CancellationToken cancellation) =>
        (Load(path, cancellation) as SavedTableModel)?.Model
        ?? throw new InputException($"cvfs {command.Name} needs a model from cvfs select, but {path} holds one of a matrix.");
}

/// <summary>A model from <c>cvfs select</c> or a <see cref="TableSelector"/>. It scores every row.</summary>
internal sealed class SavedTableModel(TableModel model) : SavedModel
{
    public TableModel Model => model;
}

/// <summary>A model from <c>cvfs fit</c>, or from a selector for matrices.</summary>
internal abstract class SavedMatrixModel : SavedModel
{
    /// <summary>The columns that a file must have.</summary>
    public abstract IReadOnlyList<string> Columns { get; }

    public abstract Predictions Predict(CellTable table, PredictOptions options, Terminal terminal);
}
