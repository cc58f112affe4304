using System.Diagnostics;
using Onnx;
using static CvFeatureSelection.Formula;
using static CvFeatureSelection.Onnx.OnnxGraph;
using static Onnx.TensorProto.Types;

namespace CvFeatureSelection.Onnx;

/// <summary>Writes a model's formulas as a graph, in which each has the shape [rows, 1] unless it is a constant.</summary>
internal sealed class OnnxModel
{
    // ONNX Runtime has every operator below for doubles at these versions. LabelEncoder cannot give doubles, so it gives an index.
    private const int IrVersion = 7, Opset = 13, MachineLearningOpset = 2;

    // No date lies further from 1970.
    private const double MostDays = 3e6;

    private readonly OnnxGraph graph;
    private readonly Dictionary<Formula, string> written = new(ReferenceEqualityComparer.Instance);

    private OnnxModel(TableModel model) => graph = new(model.Columns.Select(JsonWriting.Faithful));

    /// <exception cref="NotSupportedException">It has a term that ONNX cannot express, or no term.</exception>
    public static ModelProto Of(TableModel model)
    {
        if (model.Columns.Count == 0)
        {
            throw new NotSupportedException("The model reads no column, so as ONNX it would have no input to count the rows by.");
        }

        var writer = new OnnxModel(model);
        writer.AddOutputs(model, ModelFormulas.Of(model, "ONNX"));
        var proto = new ModelProto
        {
            IrVersion = IrVersion,
            ProducerName = nameof(CvFeatureSelection),
            ProducerVersion = typeof(TableModel).Assembly.GetName().Version!.ToString(fieldCount: 3),
            DocString = model.Training is null ? $"{model}" : $"{model}. {model.Training} Its data's SHA-256 is {model.Training.DataHash}.",
            Graph = writer.graph.Proto,
        };
        proto.OpsetImport.AddRange([new() { Version = Opset }, new() { Domain = MachineLearningDomain, Version = MachineLearningOpset }]);
        proto.MetadataProps.AddRange(
            model.Classes.Select((name, index) => new StringStringEntryProto { Key = Invariant($"class{index}"), Value = name }));
        return proto;
    }

    private void AddOutputs(TableModel model, ModelFormulas formulas)
    {
        string prediction = Write(formulas.Prediction);
        if (model.Task == TableTask.Regression)
        {
            graph.AddOutput("value", prediction, DataType.Double, width: 1, $"The predicted '{model.Label}'.");
            return;
        }

        string label = Gather(graph.Constant(model.Classes), prediction);
        graph.AddOutput("label", label, DataType.String, width: 1, $"The predicted '{model.Label}'.");
        string probabilities = SideBySide(formulas.Probabilities);
        graph.AddOutput("probabilities", probabilities, DataType.Double, model.Classes.Count, "Of the metadata's class0, class1, ...");
    }

    private string Write(Formula formula)
    {
        if (!written.TryGetValue(formula, out string? name))
        {
            name = Translate(formula);
            written.Add(formula, name);
        }

        return name;
    }

    private string Translate(Formula formula) => formula switch
    {
        Constant constant => graph.Constant(constant.Value),
        Quantity cell => Read(cell),
        Category category => Read(category),
        Sum sum => Apply("Sum", sum.Parts),
        Arithmetic step => Apply(step.Operator switch { '-' => "Sub", '*' => "Mul", _ => "Div" }, step.Left, step.Right),
        Floor floor => Apply("Floor", floor.Operand),
        Exp exp => Apply("Exp", exp.Operand),
        Choice choice => Enumerable.Reverse(choice.Cases).Aggregate(
            Write(choice.Otherwise), (otherwise, one) => graph.Node("Where", [Write(one.When), Write(one.Then), otherwise])),
        Lookup lookup => Gather(graph.Constant(lookup.Table), Write(lookup.Index)),
        Greatest greatest => graph.Node("ReduceMax", [SideBySide(greatest.Candidates)], Attribute("axes", [1L])),
        IndexOfGreatest greatest => Cast(graph.Node("ArgMax", [SideBySide(greatest.Candidates)], Attribute("axis", 1)), DataType.Double),
        Shared shared => Write(shared.Value),
        _ => throw new UnreachableException($"{formula.GetType().Name} has no operator."),
    };

    private string Write(Condition condition) => condition switch
    {
        Condition.IsMissing missing => Apply("IsNaN", missing.Operand),
        Condition.IsBelow below => Apply("Less", below.Left, below.Right),
        Condition.IsEqual equal => Apply("Equal", equal.Left, equal.Right),
        _ => throw new UnreachableException($"{condition.GetType().Name} has no operator."),
    };

    /// <summary>What is too large to compute with is missing.</summary>
    private string Read(Quantity cell)
    {
        bool isDate = cell.Reading is DateReading;
        AddInput(cell.Column, DataType.Double, $"{(isDate ? "Days since 1970-01-01" : $"The {cell.Reading.Expected}")}, or NaN for a gap.");
        string isTooLarge = graph.Node("Less", [graph.Constant(isDate ? MostDays : NumberText.Largest), graph.Node("Abs", [cell.Column])]);
        return graph.Node("Where", [isTooLarge, graph.Constant(double.NaN), cell.Column]);
    }

    private string Read(Category category)
    {
        AddInput(category.Column, DataType.String, "The category, or the empty string for a gap.");
        var spellings = category.Spellings().ToList();
        var encoder = new NodeProto { OpType = "LabelEncoder", Domain = MachineLearningDomain, Input = { category.Column } };
        encoder.Attribute.AddRange(
        [
            Attribute("keys_strings", spellings.Select(spelling => spelling.Text)),
            Attribute("values_int64s", spellings.Select(spelling => (long)spelling.Index)),
            Attribute("default_int64", category.Other),
        ]);
        return Cast(graph.Add(encoder), DataType.Double);
    }

    private void AddInput(string column, DataType type, string description)
    {
        if (graph.Proto.Input.FirstOrDefault(input => input.Name == column) is not { } earlier)
        {
            graph.AddInput(column, type, description);
        }
        else if (earlier.Type.TensorType.ElemType != (int)type)
        {
            throw new NotSupportedException(
                $"The model reads '{column}' both as numbers and as categories, which one input of ONNX cannot be.");
        }
    }

    private string Apply(string operation, params Formula[] operands) => graph.Node(operation, Array.ConvertAll(operands, Write));

    private string SideBySide(Formula[] columns) => graph.Node("Concat", Array.ConvertAll(columns, Write), Attribute("axis", 1));

    private string Gather(string table, string index) => graph.Node("Gather", [table, Cast(index, DataType.Int64)]);

    private string Cast(string value, DataType type) => graph.Node("Cast", [value], Attribute("to", (long)type));
}
