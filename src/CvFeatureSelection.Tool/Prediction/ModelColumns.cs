namespace CvFeatureSelection.Tool;

/// <summary>The columns of a file that a <see cref="TableModel"/> needs, under the model's own names.</summary>
internal sealed class ModelColumns
{
    /// <summary>The entry of a model's metadata that has the number of columns, if its file had no header.</summary>
    private const string WidthKey = "cvfs.unnamedColumns";

    private readonly TableModel model;
    private readonly CellTable cells;
    private readonly OrderedDictionary<string, CellColumn?> sources = [];

    /// <param name="model">The model.</param>
    /// <param name="cells">The file.</param>
    /// <param name="isLabelled">Whether to take the label too, and the weights and groups if training had them.</param>
    /// <param name="terminal">Takes the notes.</param>
    public ModelColumns(TableModel model, CellTable cells, bool isLabelled, Terminal terminal)
    {
        this.model = model;
        this.cells = cells;
        var nameInFile = NamesIn(terminal);
        var columns = cells.Columns.ToList();
        int PlaceOf(string name) => cells.Find(nameInFile(name)) is { } column ? columns.IndexOf(column) : -1;
        foreach (var (name, place) in model.Columns.Zip(model.Locate(columns.ConvertAll(column => column.Name), PlaceOf)))
        {
            sources.Add(name, columns.ElementAtOrDefault(place));
        }

        cells.RefuseAbsent([.. model.Columns.Where(name => sources[name] is null && !cells.IsImpliedZero(name))]);
        if (isLabelled)
        {
            AddLabelAndRoles(nameInFile);
        }

        if (model.Training is null)
        {
            terminal.Note("The model has no record of its training, as one saved by release 0.2. So its columns are not checked against "
                + "those rows, and it has no intervals and no promised score. Fit it again for these.");
        }

        int[] rows = cells.AllRows();
        FeatureColumn Read(string name, CellColumn? source) => source is null
            ? FeatureColumn.WrapNumbers(name, new double[rows.Length])
            : ColumnTyping.ToColumn(cells, source, rows).WithName(name);

        // Even a model that reads no column needs one, to count the rows by.
        Table = new(sources.Count == 0 ? [Read(model.Label, null)] : sources.Select(source => Read(source.Key, source.Value)));
    }

    public FeatureTable Table { get; }

    /// <summary>The model's columns of dates.</summary>
    public IEnumerable<string> Dates => model.Readings().Where(column => column.Value is DateReading).Select(column => column.Key);

    /// <summary>The model, with what is needed to find its columns in another file like this one.</summary>
    public static TableModel Mark(TableModel model, CellTable table) =>
        table.HasHeader ? model : model.WithMetadata(WidthKey, $"{table.Columns.Count}");

    /// <summary>The model's names of those of the columns that a flag lists which it uses.</summary>
    public string[] NamesOf(IEnumerable<string> lists, string flag)
    {
        var listed = cells.GetAll(lists, flag);
        return [.. model.Columns.Where(name => listed.Contains(sources[name]))];
    }

    private void AddLabelAndRoles(Func<string, string> nameInFile)
    {
        if (cells.Find(nameInFile(model.Label)) is not { } label || sources.ContainsValue(label))
        {
            throw new InputException($"{cells.Name} lacks the label {Phrases.Quote(model.Label)}, by which the model is scored. "
                + $"Its columns are {Phrases.List(cells.Columns)}.");
        }

        sources.TryAdd(model.Label, label);
        foreach (string role in new[] { model.Training?.WeightColumn, model.Training?.GroupColumn }.OfType<string>())
        {
            if (cells.Find(nameInFile(role)) is { } column)
            {
                sources.TryAdd(role, column);
            }
        }
    }

    /// <summary>Without a header, columns are known by their places, and those after the label move up in a file that lacks it.</summary>
    private Func<string, string> NamesIn(Terminal terminal)
    {
        if (cells.HasHeader || !int.TryParse(model.Metadata.GetValueOrDefault(WidthKey), out int width) || cells.Columns.Count == width)
        {
            return name => name;
        }

        if (cells.Columns.Count != width - 1)
        {
            throw new InputException(
                $"{cells.Name} has {Phrases.Count(cells.Columns.Count, "column")} without names, but the model was fitted to "
                + $"{width}. Give it the same columns in the same order, with or without the label.");
        }

        terminal.Note(
            $"{cells.Name} has one column fewer than the model's file had, so it is taken to lack the label {Phrases.Quote(model.Label)}.");
        string[] names = [.. Enumerable.Range(0, width).Select(Header.NameOfPlace).Where(name => name != model.Label)];
        return name => Header.NameOfPlace(Array.IndexOf(names, name));
    }
}
