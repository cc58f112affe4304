using System.Globalization;

namespace CvFeatureSelection.Tool.Tests;

/// <summary>A file in another layout gives the answer of its plain twin.</summary>
public class TwinFileTests : CommandTest
{
    private const int RowCount = 60;

    // The rows are sorted by their label, so that any index of theirs tells it.
    private static readonly string[][] Rows =
    [
        .. Enumerable.Range(0, RowCount)
            .Select(i => new[] { $"P{i}", $"{i * 37 % 41 + i / 30 * 20}", $"{i * 11 % 23}", $"{i / 30}" }),
    ];

    private static readonly string[] Names = ["patient", "dose", "age", "label"];
    private static readonly string Plain = Join([Names, .. Rows]);

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["totals"] = Join([Names, .. Rows, ["Total", Sum(1), Sum(2), Sum(3)]]),
        ["units"] = Join([Names, ["", "mg", "years", "cured"], .. Rows]),
        ["two header rows"] = Join([["patient", "Measured", "", "label"], ["", "dose", "age", ""], .. Rows]),
        ["index twice"] = Join([["", "Unnamed: 0", .. Names], .. Rows.Select((row, i) => (string[])[$"{i * 3}", $"{i * i}", .. row])]),
        ["transposed"] = Join(Names.Select((name, j) => (string[])[name, .. Rows.Select(row => row[j])])),
        ["json lines"] = string.Concat(Rows.Select(row => $$"""{"dose":{{row[1]}},"age":{{row[2]}},"label":{{row[3]}}}""" + "\n")),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Select_fit_and_predict_answer_as_for_the_twin(string form)
    {
        string twin = Save(Plain, "twin.csv");
        string other = Save(Forms[form]);

        var selected = Run("select", other, "--json", "--out", PathOf("model.json"));

        selected.Loss.Should().Be(Run("select", twin, "--json").Loss);
        Run("fit", other, "--json").Loss.Should().Be(Run("fit", twin, "--json").Loss);
        Run("predict", PathOf("model.json"), other).Succeeded().Output.Should().Be(Run("predict", PathOf("model.json"), twin).Output);
    }

    [Fact]
    public void Summary_row_draws_its_warning_and_a_flag_keeps_it()
    {
        string path = Save(Forms["totals"]);

        var result = Run("select", path, "--json").Json;

        result["warnings"].AsArray().Select(warning => (string)warning["kind"]).Should().Contain("SummaryRow");
        (string.Join(' ', result["task"], result["rows"])).Should().Be("binary 60");
        ((int)Run("select", path, "--json", "--keep-summary-rows").Json["rows"]).Should().Be(61);
        Run("fit", path).Error.Should().Match("*Warning: *without line 62*--keep-summary-rows. [SummaryRow]*");
    }

    [Fact]
    public void Flags_overrule_the_other_guesses()
    {
        Run("select", Save(Forms["transposed"]), "--no-transpose").ShouldBeRefused("has no column 'label'");
        Run("select", Save(Forms["transposed"]), "--no-transpose", "--transpose").ShouldBeRefused("contradict each other");
        ((int)Run("select", Save(Forms["transposed"]), "--transpose", "--label", "last", "--json").Json["rows"]).Should().Be(RowCount);
        ((int)Run("select", Save(Forms["units"]), "--data-line", "5", "--json").Json["rows"]).Should().Be(RowCount - 2);
        Run("select", Save(Forms["index twice"]), "--require", "Unnamed: 0", "--json").Json["selectedColumns"].AsArray()
            .GetValues<string>().Should().Contain("Unnamed: 0");
    }

    [Theory]
    [InlineData("042", "0042")]
    [InlineData("42", "042", "--categorical", "code")]
    public void Codes_that_differ_in_their_zeros_stay_apart_also_in_a_file_that_has_only_one(string low, string high, params string[] flags)
    {
        string[][] rows = [.. Enumerable.Range(0, RowCount).Select(i => new[] { i % 2 == 0 ? low : high, $"{i % 2 * 100 + i % 7}" })];
        Run(["select", Save(Join([["code", "label"], .. rows])), "--out", PathOf("model.json"), .. flags]).Succeeded();

        double Predict(string code) => Number(Run("predict", PathOf("model.json"), Save($"code\n{code}\n", "new.csv")).Records[1][1]);

        Predict(low).Should().BeApproximately(3, 5);
        Predict(high).Should().BeApproximately(103, 5);
    }

    [Fact]
    public void Model_finds_its_columns_in_a_header_of_numbers()
    {
        Run("select", Save(Plain.Replace("dose,age", "17,9.5")), "--out", PathOf("model.json")).Succeeded();

        Run("predict", PathOf("model.json"), Save("17,9.5\n20,3\n50,12\n", "new.csv")).Records.Should().HaveCount(3);
    }

    private static string Sum(int column) => $"{Rows.Sum(row => int.Parse(row[column], CultureInfo.InvariantCulture))}";

    private static string Join(IEnumerable<string[]> rows) => string.Concat(rows.Select(row => string.Join(',', row) + "\n"));
}
