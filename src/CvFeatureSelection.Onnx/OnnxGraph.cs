using Google.Protobuf;
using Onnx;
using static Onnx.AttributeProto.Types;
using static Onnx.TensorProto.Types;

namespace CvFeatureSelection.Onnx;

/// <summary>Builds a graph. A value is known by its name, and a constant or a node that is asked for again is the same one.</summary>
/// <param name="inputNames">The names that the inputs will have, which nothing else may take.</param>
internal sealed class OnnxGraph(IEnumerable<string> inputNames)
{
    public const string MachineLearningDomain = "ai.onnx.ml";

    private readonly HashSet<string> names = [.. inputNames];
    private readonly Dictionary<ByteString, string> constants = [], nodes = [];

    public GraphProto Proto { get; } = new() { Name = nameof(TableModel) };

    public static AttributeProto Attribute(string name, long value) => new() { Name = name, Type = AttributeType.Int, I = value };

    public static AttributeProto Attribute(string name, IEnumerable<long> values) =>
        new() { Name = name, Type = AttributeType.Ints, Ints = { values } };

    public static AttributeProto Attribute(string name, IEnumerable<string> texts) =>
        new() { Name = name, Type = AttributeType.Strings, Strings = { texts.Select(ByteString.CopyFromUtf8) } };

    public void AddInput(string name, DataType type, string description) => Proto.Input.Add(Describe(name, type, width: 1, description));

    /// <summary>Gives a value as an output. If an input has that name, underscores follow it.</summary>
    public void AddOutput(string name, string value, DataType type, int width, string description)
    {
        name = Claim(name);
        Proto.Node.Add(new NodeProto { OpType = "Identity", Input = { value }, Output = { name } });
        Proto.Output.Add(Describe(name, type, width, description));
    }

    public string Constant(double value) => Add(new TensorProto { DataType = (int)DataType.Double, DoubleData = { value } });

    public string Constant(IReadOnlyList<double> values) =>
        Add(new TensorProto { DataType = (int)DataType.Double, Dims = { values.Count }, DoubleData = { values } });

    public string Constant(IReadOnlyList<string> texts) => Add(new TensorProto
    {
        DataType = (int)DataType.String,
        Dims = { texts.Count },
        StringData = { texts.Select(ByteString.CopyFromUtf8) },
    });

    public string Node(string operation, string[] inputs, params AttributeProto[] attributes) =>
        Add(new NodeProto { OpType = operation, Input = { inputs }, Attribute = { attributes } });

    public string Add(NodeProto node)
    {
        var content = node.ToByteString();
        if (!nodes.TryGetValue(content, out string? name))
        {
            name = nodes[content] = Claim(Invariant($"{node.OpType}{nodes.Count}"));
            node.Output.Add(name);
            Proto.Node.Add(node);
        }

        return name;
    }

    private static ValueInfoProto Describe(string name, DataType type, int width, string description)
    {
        var shape = new TensorShapeProto();
        shape.Dim.AddRange([new() { DimParam = "rows" }, new() { DimValue = width }]);
        return new() { Name = name, DocString = description, Type = new() { TensorType = new() { ElemType = (int)type, Shape = shape } } };
    }

    private string Add(TensorProto constant)
    {
        var content = constant.ToByteString();
        if (!constants.TryGetValue(content, out string? name))
        {
            name = constant.Name = constants[content] = Claim(Invariant($"Constant{constants.Count}"));
            Proto.Initializer.Add(constant);
        }

        return name;
    }

    private string Claim(string name)
    {
        while (!names.Add(name))
        {
            name += "_";
        }

        return name;
    }
}
