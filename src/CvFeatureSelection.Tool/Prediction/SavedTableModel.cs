namespace CvFeatureSelection.Tool;

/// <summary>A model from <c>cvfs select</c> or a <see cref="TableSelector"/>. It scores every row.</summary>
internal sealed class SavedTableModel(TableModel model) : SavedModel
{
    /// <summary>The entry of a model's metadata that has the number of columns, if its file had no header.</summary>
    private const string WidthKey = "cvfs.unnamedColumns";

    public override bool NeedsOwnNames => false;

    /// <summary>The model, with what is needed to find its columns in another file like this one.</summary>
    public static TableModel Mark(TableModel model, CellTable table) =>
        table.HasHeader ? model : model.WithMetadata(WidthKey, $"{table.Columns.Count}");

    public override Predictions Predict(CellTable table, PredictOptions options, Terminal terminal)
    {
        if (options.DropMissing || options.AllowUnknown)
        {
            terminal.Note("--drop-missing and --allow-unknown have no effect on this model, which scores every row.");
        }

        var predicted = WithCut(options.Cut).Predict(ReadColumns(table, terminal));
        foreach (var warning in predicted.Warnings)
        {
            terminal.Warn(warning.Message);
        }

        if (model.Task == TableTask.Regression)
        {
            return new(table.AllRows(), [PredictedColumn.Of("prediction", predicted.Values)]);
        }

        var probabilities = predicted.Classes.Select(name => PredictedColumn.Of($"probability:{name}", predicted.ProbabilitiesOf(name)));
        return new(table.AllRows(), [PredictedColumn.Of("prediction", predicted.Labels), .. probabilities]);
    }

    private TableModel WithCut(Cut? cut) => (cut, model.Task) switch
    {
        (null, _) => model,
        ({ Probability: null }, not TableTask.Regression) => model.WithBaseRateCut(),
        ({ Probability: { } probability }, TableTask.Binary) => model.WithCut(probability),
        (_, TableTask.Regression) => throw new InputException("--cut needs a model of classes, but this one predicts a number."),
        _ => throw new InputException($"--cut takes a probability only for two classes. For {model.Classes.Count}, pass --cut base-rate."),
    };

    private FeatureTable ReadColumns(CellTable table, Terminal terminal)
    {
        var nameInFile = NamesIn(table, terminal);
        table.RefuseAbsent([.. model.Columns.Where(name => table.Find(nameInFile(name)) is null && !table.IsImpliedZero(name))]);

        int[] rows = table.AllRows();
        FeatureColumn Zeros(string name) => FeatureColumn.WrapNumbers(name, new double[rows.Length]);
        FeatureColumn Read(string name) => table.Find(nameInFile(name)) is { } column
            ? ColumnTyping.ToColumn(table, column, rows).WithName(name)
            : Zeros(name);

        // Even a model that reads no column needs one, to count the rows by.
        return new(model.Columns.Count == 0 ? [Zeros(model.Label)] : model.Columns.Select(Read));
    }

    /// <summary>Without a header, columns are known by their places, and those after the label move up in a file that lacks it.</summary>
    private Func<string, string> NamesIn(CellTable table, Terminal terminal)
    {
        if (table.HasHeader || !int.TryParse(model.Metadata.GetValueOrDefault(WidthKey), out int width) || table.Columns.Count == width)
        {
            return name => name;
        }

        if (table.Columns.Count != width - 1)
        {
            throw new InputException(
                $"{table.Name} has {Phrases.Count(table.Columns.Count, "column")} without names, but the model was fitted to "
                + $"{width}. Give it the same columns in the same order, with or without the label.");
        }

        terminal.Note(
            $"{table.Name} has one column fewer than the model's file had, so it is taken to lack the label {Phrases.Quote(model.Label)}.");
        string[] names = [.. Enumerable.Range(0, width).Select(Header.NameOfPlace).Where(name => name != model.Label)];
        return name => Header.NameOfPlace(Array.IndexOf(names, name));
    }
}
