namespace CvFeatureSelection.Tool;

/// <summary>
/// A table as a saved model of a matrix takes it. Only the columns that the model selected are read; other features stay 0.
/// </summary>
/// <param name="X">The features.</param>
/// <param name="Rows">The table's row for each row of <paramref name="X"/>.</param>
internal sealed record NewData(FeatureMatrix X, int[] Rows)
{
    /// <param name="table">The file.</param>
    /// <param name="inputs">The inputs of all of the model's features.</param>
    /// <param name="selected">The features that the model uses.</param>
    /// <param name="options">What to do about cells that the model cannot take.</param>
    /// <param name="terminal">Takes the notes.</param>
    public static NewData Read(
        CellTable table, List<InputColumn> inputs, IReadOnlyList<int> selected, PredictOptions options, Terminal terminal)
    {
        var sources = FindSources(table, inputs, [.. selected]);
        var missing = new MissingValues(table);
        foreach (var source in sources)
        {
            missing.Add(source.Column, text => source.Input.Categories?.Contains(text, StringComparer.OrdinalIgnoreCase) is true);
        }

        const string Cure = "A model from cvfs select scores every row.";
        int[] rows = missing.CompleteRows();
        var problems = new List<string?> { missing.Problem(options.DropMissing, Cure) };
        var matrix = new MatrixBuilder(table, rows, inputs.Sum(input => input.Features.Length));
        foreach (var source in sources)
        {
            problems.Add(Add(source, matrix, table, rows, options, terminal));
        }

        InputException.ThrowIfAny([.. problems.OfType<string>()]);
        missing.ReportDropped(terminal, Cure);
        return new(matrix.Build(), rows);
    }

    /// <summary>The names of the columns that give the selected features.</summary>
    public static string[] NeededColumns(List<InputColumn> inputs, IReadOnlyList<int> selected)
    {
        string[] columnOfFeature = [.. inputs.SelectMany(input => input.Features.Select(_ => input.Column))];
        return [.. selected.Select(feature => columnOfFeature[feature]).Distinct()];
    }

    /// <summary>Adds a column to the matrix, and gives what is wrong with it or null.</summary>
    private static string? Add(Source source, MatrixBuilder matrix, CellTable table, int[] rows, PredictOptions options, Terminal terminal)
    {
        if (source.Input.Categories is not { } categories)
        {
            matrix.AddNumbers(source.Column, source.FirstFeature);
            return MatrixBuilder.NumberProblem(table, source.Column, rows);
        }

        var unknown = matrix.AddIndicators(source.Column, categories, source.FirstFeature);
        if (unknown.Count > 0 && !options.AllowUnknown)
        {
            return table.Describe(
                unknown[0],
                source.Column,
                $"is none of the model's categories {Phrases.List(categories)}. Correct it, or pass --allow-unknown.");
        }

        if (unknown.Count > 0)
        {
            terminal.Note($"Column {Phrases.Quote(source.Input.Column)} has an unknown category in {Phrases.Count(unknown.Count, "row")}.");
        }

        return null;
    }

    private static List<Source> FindSources(CellTable table, List<InputColumn> inputs, HashSet<int> selected)
    {
        var sources = new List<Source>();
        var absent = new List<string>();
        int first = 0;
        foreach (var input in inputs)
        {
            if (Enumerable.Range(first, input.Features.Length).Any(selected.Contains))
            {
                if (table.Find(input.Column) is { } column)
                {
                    sources.Add(new(input, first, column));
                }
                else if (!table.IsImpliedZero(input.Column))
                {
                    absent.Add(input.Column);
                }
            }

            first += input.Features.Length;
        }

        table.RefuseAbsent(absent);
        var namesByColumn = sources.GroupBy(source => source.Column, source => source.Input.Column);
        if (namesByColumn.FirstOrDefault(names => names.Count() > 1) is { } shared)
        {
            throw new InputException($"The model needs each of the columns {Phrases.List(shared)}, but {table.Name} has only one of them.");
        }

        return sources;
    }

    private sealed record Source(InputColumn Input, int FirstFeature, CellColumn Column);
}
