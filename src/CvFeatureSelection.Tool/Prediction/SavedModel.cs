using System.Text;

namespace CvFeatureSelection.Tool;

/// <summary>A model file of any kind that <c>cvfs predict</c> takes.</summary>
internal abstract class SavedModel
{
    /// <summary>Whether a file must name its columns itself, as it had to when the model was fitted.</summary>
    public virtual bool NeedsOwnNames => true;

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

    public abstract Predictions Predict(CellTable table, PredictOptions options, Terminal terminal);
}
