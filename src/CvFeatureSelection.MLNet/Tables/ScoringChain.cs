using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace CvFeatureSelection.MLNet;

/// <summary>
/// A table model as a chain of ML.NET's own transformers, since no other can save its state. A lookup table holds the model's text, and
/// puts it beside each row. The row's cells are gathered into two vectors, and a mapping without state scores them by that text.
/// </summary>
internal sealed class ScoringChain
{
    private const string Score = "Score", PredictedLabel = "PredictedLabel";

    private readonly MLContext ml = new();
    private readonly TableModel model;
    private readonly List<ITransformer> steps = [];
    private readonly List<string> scratch = [Scratch.Model, Scratch.Numbers, Scratch.Texts];
    private IDataView view;

    /// <exception cref="ArgumentException">A column is absent, or its type cannot hold what the model needs.</exception>
    public ScoringChain(TableModel model, IDataView input)
    {
        this.model = model;
        view = input;
        var visible = input.Schema.Where(column => !column.IsHidden).ToList();

        // The model matches names as it does for any table.
        var names = new FeatureTable(visible.Select(column => FeatureColumn.FromText(column.Name, [])));
        var matched = model.Match(names);
        Columns = [.. model.Columns.Select(name => matched.Column(name).Name)];

        GatherCells();
        if (names.Find(model.Label) is { } label && !Columns.Contains(label.Name))
        {
            ConvertLabel(input.Schema[label.Name]);
        }

        AddScores();
        Add(ml.Transforms.DropColumns([.. scratch]));
        Transformer = new TransformerChain<ITransformer>([.. steps]);
    }

    public ITransformer Transformer { get; }

    /// <summary>The input's name of each of the model's columns.</summary>
    public string[] Columns { get; }

    /// <summary>The columns that the chain of such a model adds. Only ML.NET's own estimators can describe a column.</summary>
    public static SchemaShape OutputShape(SchemaShape input, TableTask task, string label)
    {
        var transforms = new MLContext().Transforms;
        IEstimator<ITransformer> Adding<TRow>()
            where TRow : class, new() => transforms.CustomMapping<NoCells, TRow>((_, _) => { }, contractName: null);
        if (input.Any(column => column.Name == label))
        {
            IEstimator<ITransformer> converted = task == TableTask.Multiclass
                ? transforms.Conversion.MapValueToKey(label, Scratch.LabelClass)
                : transforms.CopyColumns(label, Scratch.LabelNumber);
            var drop = transforms.DropColumns(Scratch.LabelClass, Scratch.LabelNumber);
            input = Adding<ConvertedLabel>().Append(converted).Append(drop).GetOutputSchema(input);
        }

        var scores = task switch
        {
            TableTask.Binary => Adding<BinaryScores>(),
            TableTask.Multiclass => Adding<MulticlassScores>().Append(transforms.Conversion.MapValueToKey(PredictedLabel)),
            _ => Adding<RegressionScores>(),
        };
        return scores.GetOutputSchema(input);
    }

    private static DataViewType ValueType(DataViewSchema.Column column) => column.Type switch
    {
        KeyDataViewType when column.Annotations.Schema.GetColumnOrNull("KeyValues")?.Type is VectorDataViewType values => values.ItemType,
        PrimitiveDataViewType and not (KeyDataViewType or RowIdDataViewType) => column.Type,
        _ => throw new ArgumentException(
            $"Column '{column.Name}' is of type {column.Type}, but a table model takes numbers, text, Booleans, dates, durations, "
            + "and keys that stand for those."),
    };

    private static CellKind KindOf(DataViewSchema.Column column, ColumnReading? reading)
    {
        var type = ValueType(column);
        var kind = type switch
        {
            // A long code has more digits than a double.
            NumberDataViewType when reading is CategoryReading && (type.RawType == typeof(long) || type.RawType == typeof(ulong)) =>
                CellKind.Text,
            NumberDataViewType => CellKind.Number,
            DateTimeDataViewType => CellKind.Date,
            TimeSpanDataViewType => CellKind.Duration,
            _ => CellKind.Text,
        };

        // Rows come one at a time, so no later check could tell a column of another kind from a stray cell.
        return (reading, kind) is (NumberReading, CellKind.Date) or (DateReading, CellKind.Number)
            ? throw new ArgumentException($"The model needs {reading!.Expected} in column '{column.Name}', but its type is {type}.")
            : kind;
    }

    private void GatherCells()
    {
        var readings = model.Readings();
        var columns = Array.ConvertAll(Columns, name => view.Schema[name]);
        CellKind[] kinds = [.. columns.Zip(model.Columns, (column, name) => KindOf(column, readings.GetValueOrDefault(name)))];
        Map(new BlankCellsMapping(), BlankCellsMapping.Name);
        var lookup = new Dictionary<string, string> { [BlankCells.Key] = CellScorer.Describe(model, kinds) };
        Add(ml.Transforms.Conversion.MapValue(Scratch.Model, lookup));
        foreach (var alike in columns.Zip(kinds).GroupBy(pair => pair.Second == CellKind.Number, pair => pair.First))
        {
            var (vector, type) = alike.Key ? (Scratch.Numbers, DataKind.Double) : (Scratch.Texts, DataKind.String);
            Add(ml.Transforms.Concatenate(vector, [.. alike.Select((column, j) => Convert(column, Invariant($"{vector}{j}"), type))]));
        }
    }

    /// <summary>Gives the label the type that ML.NET's <c>Evaluate</c> takes, unless it has that.</summary>
    private void ConvertLabel(DataViewSchema.Column label)
    {
        bool isReady = model.Task switch
        {
            TableTask.Binary => label.Type is BooleanDataViewType && CellText.ParseBoolean(model.Classes[1]) is true,
            TableTask.Regression => label.Type == NumberDataViewType.Single,
            _ => false,
        };
        if (isReady)
        {
            return;
        }

        Convert(label, Scratch.LabelText, DataKind.String);
        Map(new LabelMapping(), LabelMapping.Name);
        scratch.AddRange(Scratch.LabelClass, Scratch.LabelNumber);
        Add(model.Task == TableTask.Multiclass
            ? ClassToKey(label.Name, Scratch.LabelClass)
            : ml.Transforms.CopyColumns(label.Name, Scratch.LabelNumber));
    }

    private void AddScores()
    {
        switch (model.Task)
        {
            case TableTask.Binary:
                Map(new BinaryMapping(), BinaryMapping.Name);
                break;
            case TableTask.Regression:
                Map(new RegressionMapping(), RegressionMapping.Name);
                break;
            default:
                Map(new MulticlassMapping(), MulticlassMapping.Name);
                Add(ClassToKey(PredictedLabel, PredictedLabel));

                // A mapping's vector has one length for all models. ML.NET's filter keeps the slots that are not 0 in this one row.
                float[] used = new float[TableLabel.MostClasses];
                used.AsSpan(0, model.Classes.Count).Fill(1);
                var mask = ml.Data.LoadFromEnumerable([new MulticlassScores { Score = used }]);
                Add(ml.Transforms.FeatureSelection.SelectFeaturesBasedOnCount(Score), fittedTo: mask);
                break;
        }
    }

    private ValueToKeyMappingEstimator ClassToKey(string output, string input) => ml.Transforms.Conversion.MapValueToKey(
        output, input, keyData: ml.Data.LoadFromEnumerable(model.Classes.Select(name => new ClassName { Name = name })));

    private string Convert(DataViewSchema.Column column, string output, DataKind type)
    {
        scratch.Add(output);
        bool isKey = ValueType(column) != column.Type;
        if (isKey)
        {
            Add(ml.Transforms.Conversion.MapKeyToValue(output, column.Name));
        }

        Add(ml.Transforms.Conversion.ConvertType(output, isKey ? output : column.Name, type));
        return output;
    }

    private void Map<TInput, TOutput>(CustomMappingFactory<TInput, TOutput> factory, string name)
        where TInput : class, new()
        where TOutput : class, new() => Add(ml.Transforms.CustomMapping(factory.GetMapping(), name));

    private void Add(IEstimator<ITransformer> estimator, IDataView? fittedTo = null)
    {
        steps.Add(estimator.Fit(fittedTo ?? view));
        view = steps[^1].Transform(view);
    }

    private sealed class ClassName
    {
        public string Name { get; set; } = "";
    }
}
