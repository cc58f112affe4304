using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool.Tests;

/// <summary>What <c>predict</c> and <c>evaluate</c> do with a model from <c>select</c>.</summary>
public class ModelUseTests : CommandTest
{
    private static readonly string Loans = ReleasedFile.PathOf("0.2.0/loans.csv");

    private static string Csv(string header, Func<int, string> row, int count = 60) =>
        string.Join('\n', Enumerable.Range(0, count).Select(row).Prepend(header)) + "\n";

    /// <summary>The label y is the cell of the column that is to be selected, but for a little noise.</summary>
    private string Select(string text, params string[] flags)
    {
        Run(["select", Save(text, "training.txt"), "--label", "y", "--max-columns", "1", "--straight", "--repeats", "1",
            "--no-interaction-check", "--out", PathOf("model.json"), .. flags]).Succeeded();
        return PathOf("model.json");
    }

    private string Line(params string[] flags) => Select(Csv("x,y", i => $"{i * 1.5},{i * 1.5 + i % 3 * 0.1}"), flags);

    private void ShouldPredict(string model, string text, double[] expected, params string[] flags) =>
        Run(["predict", model, Save(text), .. flags]).Records.Skip(1).Select(record => Number(record[1]))
            .Should().Equal(expected, (value, wanted) => Math.Abs(value - wanted) < 0.02 * wanted);

    [Fact]
    public void Kth_column_of_a_name_is_the_kth_of_training()
    {
        string model = Select(Csv("id,a,a,a,y", i => $"r{i},{i % 7},{i * 1.5},{i % 5},{i * 1.5}"), "--out-table", PathOf("kept.csv"));

        ShouldPredict(model, "a,a,a\n10,20,30\n", [20]);
        ShouldPredict(model, "id,other,a,a,a\nr,1,10,20,30\n", [20]);
        Number(Run("predict", model, PathOf("kept.csv")).Records[21][1]).Should().BeApproximately(30, 0.5);
    }

    [Fact]
    public void Twin_in_another_letter_case_is_refused() =>
        Run("predict", Select(Csv("CAT,Cat,y", i => $"{i % 7},{i * 1.5},{i * 1.5}")), Save("id,CAT\nr,1\n"))
            .ShouldBeRefused("lacks 1 column that the model needs: 'Cat'");

    [Theory]
    [InlineData("x,z\n10,1\n,\n\n30,1\n")]
    [InlineData("x\n10\n\n30\n")]
    public void Empty_row_is_scored_as_an_average_one(string text) => ShouldPredict(Line(), text, [10, 44.35, 30]);

    [Theory]
    [InlineData("\t", ',', "4.250")]
    [InlineData(";", '.', "4,250")]
    public void Short_file_has_the_decimal_mark_of_training(string delimiter, char mark, string cell)
    {
        string model = Select(Csv($"x{delimiter}y", i => $"{3000 + 51 * i}{delimiter}{3000 + 51 * i}{mark}5"));

        ShouldPredict(model, $"x{delimiter}z\n{cell}{delimiter}1\n", [4250]);
        Run("predict", model, PathOf("data.csv")).Error.Should().Contain($"so '{cell}' is 4250, as in the model's training file");
        TableFile.Read(PathOf("data.csv"), new TableFileOptions().For(TableModel.Load(model)))["x"][0].Should().Be(4250);
    }

    [Fact]
    public void Order_of_dates_can_be_told()
    {
        string model = Select(Csv("x,y", i => $"{new DateOnly(2024, 1, 1).AddDays(6 * i):yyyy-MM-dd},{6 * i + 1}"));

        Run("predict", model, Save("x\n11/03/2024\n")).ShouldBeRefused("'11/03/2024'*with --day-first or --month-first.");
        ShouldPredict(model, "x\n11/03/2024\n", [71], "--day-first", "X");
        ShouldPredict(model, "x\n11/03/2024\n", [308], "--month-first");
        Run("predict", model, PathOf("data.csv"), "--day-first", "--month-first").ShouldBeRefused("cannot both apply to 'x'");
    }

    [Fact]
    public void Drift_is_named_on_standard_error_and_every_row_is_scored()
    {
        var outcome = Run("predict", Line(), Save(Csv("x", i => $"{150 * i}")));

        outcome.Records.Should().HaveCount(61);
        outcome.Error.Should().Match("Warning: Column 'x' holds * [Drift]*");
    }

    [Fact]
    public void Intervals_and_reasons_are_columns()
    {
        string[][] records = Run("predict", Line(), Save("x\n20\n"), "--interval", "0.9", "--reasons", "3").Records;

        records[0].Should().Equal("row", "prediction", "lower", "upper", "reason1", "value1", "effect1");
        Number(records[1][2]).Should().BeInRange(19.5, 20.05);
        Number(records[1][3]).Should().BeInRange(20.15, 20.7);
        records[1][4..6].Should().Equal("x", "20");
        Number(records[1][6]).Should().BeApproximately(20 - 44.25, 0.2);
        Run("predict", Line("--no-estimate"), PathOf("data.csv"), "--interval", "0.9").ShouldBeRefused("--interval: *fitted without one");
    }

    [Fact]
    public void Older_model_says_what_it_lacks()
    {
        string model = ReleasedFile.PathOf("0.2.0/time.model.json");

        var outcome = Run("evaluate", model, Loans, "--json");

        (outcome.Json["promised"], (int)outcome.Json["rows"]).Should().Be((null, 300));
        Run("predict", model, Loans).Succeeded().Error.Should().Contain("no record of its training");
        Run("predict", model, Loans, "--interval", "0.9").ShouldBeRefused("a model of release 0.2 does not keep");
    }

    [Fact]
    public void Convert_writes_what_the_library_exports()
    {
        string path = ReleasedFile.PathOf("0.2.0/two-classes.model.json");
        var model = TableModel.Load(path);

        Run("convert", path, "--out", PathOf("m.onnx")).Succeeded();
        Run("convert", path, "--out", PathOf("m.sql"), "--table", "loans", "--keep", "id", "--cut", "0.2").Succeeded();

        File.ReadAllBytes(PathOf("m.onnx")).Should().Equal(model.ToOnnx());
        File.ReadAllText(PathOf("m.sql")).Should().Be(model.WithCut(0.2).ToSql("loans", "id") + "\n");
        Run("convert", path, "--out", PathOf("m.sql")).ShouldBeRefused("Pass --table");
        Run("convert", path, "--out", PathOf("m.onnx"), "--table", "t").ShouldBeRefused("--table applies only to a .sql file");
        Run("convert", path, "--out", PathOf("m.pmml")).ShouldBeRefused("a .onnx or a .sql file");
        Run("convert", ReleasedFile.PathOf("0.2.0/gaussian.model.json"), "--out", PathOf("g.onnx"))
            .ShouldBeRefused("The term 'gaussian' of");
    }

    [Fact]
    public void Evaluate_prints_scores_beside_the_promise_and_writes_a_report()
    {
        string model = Select(Csv("x,y", i => $"{i * 1.5},{i + i % 4 * 8 > 42}"), "--miss-cost", "3");
        string rows = Save("x,y\n1,false\n2,true\n80,true\n70,false\n75,\n");

        var json = Run("evaluate", model, rows, "--json", "--report", PathOf("check.html")).Json;

        ((string)json["measure"], (double)json["score"], (double)json["accuracy"], (int)json["rows"]).Should().Be(("auc", 0.75, 0.5, 4));
        ((double)json["standardError"]).Should().BePositive();
        ((double)json["promised"]["score"]).Should().BeGreaterThan(0.8);
        json["warnings"].AsArray().Select(warning => (string)warning["kind"]).Should().Equal("MissingLabels");
        ((double)JsonNode.Parse(File.ReadAllText(model))["cuts"][1]).Should().Be(0.25);
        File.ReadAllText(PathOf("check.html")).Should().ContainAll("Confusion matrix", "Calibration", "a miss at 3 false alarms");
        Run("evaluate", model, rows, "--cut", "0.6").Succeeded().Output.Should().ContainAll("0.750 ±", "promised accuracies are at 0.25");
        Run("evaluate", model, Save("x\n1\n")).ShouldBeRefused("lacks the label 'y'");
        Run("evaluate", model, rows, "--cut", "0.6", "--miss-cost", "2").ShouldBeRefused("--miss-cost cannot be combined with --cut");
        Run("evaluate", Table.PathOf("model-v1.json"), rows).ShouldBeRefused("needs a model from cvfs select");
    }
}
