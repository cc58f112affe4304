using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace CvFeatureSelection.Export.Tests;

public class OnnxTests
{
    /// <summary>Scores all rows as one batch.</summary>
    private static List<object[]> Run(TableModel model, FeatureTable table, params string[] outputs)
    {
        using var options = new SessionOptions { IntraOpNumThreads = 1 };
        using var session = new InferenceSession(model.ToOnnx(), options);
        int[] rows = [.. Enumerable.Range(0, table.RowCount)];
        static double AsNumber(object cell) => cell switch
        {
            null => double.NaN,
            bool truth => truth ? 1 : 0,
            DateTime date => (date - DateTime.UnixEpoch).TotalDays,
            _ => (double)cell,
        };
        NamedOnnxValue Input<T>(string name, Func<int, T> cell) =>
            NamedOnnxValue.CreateFromTensor(name, new DenseTensor<T>(rows.Select(cell).ToArray(), [rows.Length, 1]));

        using var results = session.Run([.. session.InputMetadata.Select(input => input.Value.ElementType == typeof(string)
            ? Input(input.Key, row => table[input.Key].GetText(row) ?? "")
            : Input(input.Key, row => AsNumber(table[input.Key][row])))]);

        session.InputNames.Should().Equal(model.Columns);
        session.OutputNames.Should().Equal(outputs);
        var numbers = results[^1].AsTensor<double>();
        object[] Numbers(int row) => [.. Enumerable.Range(0, numbers.Dimensions[1]).Select(k => numbers[row, k])];
        return [.. rows.Select(row => results.Count == 1 ? Numbers(row) : [results[0].AsTensor<string>()[row, 0], .. Numbers(row)])];
    }

    /// <summary>One of the columns is named value, so that output has to give way.</summary>
    [Theory]
    [MemberData(nameof(ExportCase.Links), MemberType = typeof(ExportCase))]
    public void Batch_is_scored_as_by_the_model(string link)
    {
        var model = new ExportCase(link).Model;

        var results = Run(model, ExportCase.Rows, model.Task == TableTask.Regression ? ["value_"] : ["label", "probabilities"]);

        ExportCase.ShouldMatch(model, ExportCase.Rows, results);
    }

    [Theory]
    [MemberData(nameof(ExportCase.ShopLabels), MemberType = typeof(ExportCase))]
    public void Model_of_the_auto_recipe_is_scored_alike(string label)
    {
        var model = ExportCase.Fitted(label);

        var results = Run(model, ExportCase.ShopRows, model.Task == TableTask.Regression ? ["value"] : ["label", "probabilities"]);

        ExportCase.ShouldMatch(model, ExportCase.ShopRows, results);
    }

    [Fact]
    public void Infinite_numbers_are_gaps()
    {
        var table = new FeatureTable(FeatureColumn.FromNumbers("x", [2.5, double.PositiveInfinity, -1e200, double.NaN]));

        Run(ExportCase.Reading(ExportCase.Number()), table, "value").Select(row => row[0]).Should().Equal(2.5, -1.0, -1.0, -1.0);
    }

    [Fact]
    public void Term_that_cannot_be_written_is_refused_by_name_and_leaves_no_file()
    {
        double[] one = [1];
        double[][] effects = [one];
        string[] x = ["x"];
        object[] axes = [new { read = ExportCase.Number(), low = 0, high = 1, mean = 0, scale = 1, gap = 0 }];
        (TableModel Model, string Message)[] cases =
        [
            (ExportCase.Reading(ExportCase.Number(limits: true)), "The term 'curve' of 'x' cannot be written as *: it reads censored*"),
            (ExportCase.Of(new { kind = "words", columns = x, tags = false, words = x, effects, @base = one, missing = one }),
                "The term 'words' of 'x' cannot*"),
            (Shop.Model("Margin", withTexts: true), "The term 'curve' of 'Stock' cannot*"),
            (ExportCase.Of(new { kind = "gaussian", columns = x, axes, sharpness = 1, landmarks = effects, effects, offsets = one }),
                "The term 'gaussian' of 'x' cannot*"),
        ];
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.onnx");

        foreach (var (model, message) in cases)
        {
            model.Invoking(refused => refused.SaveOnnx(path)).Should().Throw<NotSupportedException>().WithMessage(message);
            model.Invoking(refused => refused.ToSql("rows")).Should().Throw<NotSupportedException>().WithMessage(message);
        }

        File.Exists(path).Should().BeFalse();
    }
}
