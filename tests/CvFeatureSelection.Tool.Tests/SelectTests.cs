using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool.Tests;

public class SelectTests : CommandTest
{
    private static readonly string Churn = Customers.Csv("churn");
    private static readonly TableSelector Quick = new TableSelector().WithEstimate(false);

    private static readonly Dictionary<string, TableSelector> Equivalents = new()
    {
        ["--folds 3 --repeats 2 --seed 4 --threads 1 --time-limit none"] = Quick.WithFolds(3).WithRepeats(2).WithSeed(4),
        ["--gap 0.2 --threads 1"] = Quick.WithGapTolerance(0.2).WithThreads(1),
        ["--max-columns 1"] = Quick.WithMaxColumns(1),
        ["--min-columns 4 --straight"] = Quick.WithMinColumns(4).WithStraightModel(),
        ["--require NOISE --ignore age --exclude plan"] = Quick.WithRequiredColumns("noise").WithExcludedColumns("age", "plan"),
        ["--cost age=2 --cost plan=1 --budget 1.5"] = Quick.WithBudget(new Dictionary<string, double> { ["age"] = 2, ["plan"] = 1 }, 1.5),
        ["--compact --base-rate-cut"] = Quick.WithCompactModel().WithBaseRateCut(),
        ["--categorical age --positive no"] = Quick.WithTreatment("age", ColumnTreatment.Categories).WithPositiveLabel("no"),
        ["--weight-column tenure"] = Quick.WithWeightColumn("tenure"),
        ["--group-column tenure"] = Quick.WithGroupColumn("tenure"),
        ["--time-column tenure"] = Quick.WithTimeColumn("tenure"),
        ["--fold-column plan"] = Quick.WithFoldColumn("plan"),
        ["--task multiclass"] = Quick.WithTask(TableTask.Multiclass),
    };

    public static TheoryData<string> FlagSets => [.. Equivalents.Keys];

    private string Model => PathOf("model.json");

    [Theory]
    [InlineData("churn", "binary", "auc", "row,prediction,probability:no,probability:yes,id")]
    [InlineData("tier", "multiclass", "accuracy", "row,prediction,probability:high,probability:low,probability:middle,id")]
    [InlineData("spend", "regression", "rSquared", "row,prediction,id")]
    public void Label_alone_finds_the_planted_columns_and_the_model_scores_every_row(
        string label, string task, string measure, string header)
    {
        var json = Run("select", Save(Customers.Csv(label)), "--label", label, "--json", "--out", Model).Json;

        ((string)json["task"], (string)json["status"], (double)json["gap"]).Should().Be((task, "Optimal", 0));
        Texts(json["selectedColumns"]).Should().StartWith(["age", "plan"]);
        ((double)json["lowerBound"]).Should().BeApproximately((double)json["crossValidationLoss"], 1e-4);
        ((double)json["estimate"]["selected"][measure]["mean"]).Should().BeInRange(0.8, 1);
        json["warnings"].AsArray().Select(warning => (string)warning["kind"]).Should().Equal("RowCounter", "ConstantColumn");

        var scored = Run("predict", Model, Save("noise,tenure,PLAN,age,id\n1,,pro,69,a\n,20,gold,,b\n", "new.csv"), "--keep", "id");

        string.Join(',', scored.Records[0]).Should().Be(header);
        scored.Records.Skip(1).Select(record => record[0] + record[^1]).Should().Equal("1a", "2b");
        scored.Records[1][1].Should().MatchRegex(@"^(yes|high|13\d\.\d+)$");
        scored.Error.Should().Contain("'gold'");
    }

    [Theory]
    [MemberData(nameof(FlagSets))]
    public void Flags_mean_what_the_library_options_do(string flags)
    {
        var expected = Equivalents[flags].Fit(TableFile.Read(Save(Churn)), "churn");

        var outcome = Select(Churn, ["--out", Model, .. flags.Split(' ')]);

        outcome.Loss.Should().Be(expected.CrossValidationLoss);
        File.ReadAllText(Model).Should().Be(expected.Model.ToJson());
    }

    [Fact]
    public void Summary_fits_one_screen_and_follows_the_announcement()
    {
        var outcome = Run("select", Save(Churn), "--label", "churn", "--max-columns", "1", "--ignore", "noise").Succeeded();

        outcome.Error.Should().Match("Read 240 rows and 7 columns*'churn' is 'no' (*%) or 'yes' (*Searching all sets of 3 columns*");
        outcome.Output.Should().Match(
            "*Keep 1 of 3 columns to predict 'churn':*age*█*5 of 5 folds*leave no room: plan*unfit to predict from: id (*), region (*"
            + "ignored on request: noise*AUC on unseen rows: 0.*with all columns and 0.500 by guessing*Proven: *");
        outcome.Output.Split('\n').Length.Should().BeLessThan(24);
    }

    [Fact]
    public void Copy_of_the_label_is_the_first_thing_said()
    {
        string text = string.Concat(Churn.TrimEnd().Split('\n').Select((line, i) => $"{line},{(i == 0 ? "left" : line.Split(',')[^1])}\n"));

        Run("select", Save(text), "--label", "churn", "--no-estimate").Output.TrimStart()
            .Should().StartWith("Warning: Column 'left' gives");
    }

    [Fact]
    public void Warnings_name_flags_and_not_the_options_of_the_library()
    {
        var rows = Enumerable.Range(0, 400).Select(i => $"0{1 + i % 9}/0{1 + i % 7}/2024,{i % 37},{(i % 37 == 36 ? "yes" : "no")}\n");

        var outcome = Select("day,x,churn\n" + string.Concat(rows));

        outcome.Error.Should().ContainAll("with --base-rate-cut", "with --cut", "--day-first or --month-first");
        (outcome.Error + outcome.Output).Should().NotMatchRegex("With[A-Z]");
        Select("day,x,churn\n" + string.Concat(rows), "--day-first", "day").Error.Should().NotContain("either order");
    }

    [Fact]
    public void Cut_moves_the_predictions_and_not_the_probabilities()
    {
        Select(Churn, "--out", Model).Succeeded();

        string[][] records = Run("predict", Model, PathOf("data.csv"), "--cut", "0.9").Records[1..];

        records.Should().OnlyContain(record => record[1] == (Number(record[3]) >= 0.9 ? "yes" : "no"));
        records.Should().Contain(record => record[1] == "no" && Number(record[3]) > 0.5);
        Run("predict", Model, PathOf("data.csv"), "--cut", "1").ShouldBeRefused("--cut must be base-rate, or a number between 0 and 1");
    }

    [Fact]
    public void Cut_down_table_has_every_row_as_the_file_spells_it()
    {
        Select(Churn.Replace("C-00", "=00"), "--max-columns", "2", "--out-table", PathOf("kept.csv"), "--keep", "id").Succeeded();

        var expected =
            Churn.TrimEnd().Split('\n').Select(line => line.Split(',')).Select(cells => $"{cells[0]},{cells[1]},{cells[2]},{cells[6]}");
        File.ReadLines(PathOf("kept.csv")).Should().Equal(expected.Select(line => line.Replace("C-00", "'=00")));
    }

    [Fact]
    public void Cut_down_table_of_decimal_commas_has_semicolons()
    {
        string text = Customers.Csv("spend").Replace(',', '\t').Replace('.', ',');

        Select(text, "--max-columns", "1", "--out-table", PathOf("kept.csv")).Succeeded();

        File.ReadLines(PathOf("kept.csv")).Skip(1)
            .Should().OnlyContain(line => line.Split(';', StringSplitOptions.None).Length == 2 && line.Contains(','));
    }

    [Fact]
    public void File_without_a_header_is_scored_with_or_without_its_label()
    {
        string[][] rows = [.. Churn.TrimEnd().Split('\n').Skip(1).Select(line => line.Split(','))];
        string Text(params int[] columns) => string.Concat(rows.Select(cells => string.Join(',', columns.Select(j => cells[j])) + "\n"));
        var json =
            Run("select", Save(Text(6, 1, 4, 2)), "--label", "1", "--json", "--no-estimate", "--max-columns", "2", "--out", Model).Json;

        Texts(json["selectedColumns"]).Should().Equal("x1", "x3");
        ((int)json["rows"]).Should().Be(Customers.RowCount);
        Run("predict", Model, Save(Text(1, 4, 2), "new.csv")).Succeeded().Output
            .Should().Be(Run("predict", Model, PathOf("data.csv")).Output);
        Run("predict", Model, Save(Text(1, 2), "new.csv")).ShouldBeRefused("has 2 columns without names, but the model was fitted to 4");
    }

    [Fact]
    public void Nominal_codes_of_arff_are_categories_and_classes()
    {
        var rows = Enumerable.Range(0, 90).Select(i => $"{10 * (i % 3)},{(i * 7) % 11},{(i % 3 + 1) % 3 * 5 + 100}\n");
        string text = "@relation r\n@attribute a {0,10,20}\n@attribute b real\n@attribute c {100,105,110}\n@data\n" + string.Concat(rows);

        var json = Select(text).Json;

        ((string)json["task"], (string)json["columns"][0]["use"]).Should().Be(("multiclass", "categories"));
    }

    [Fact]
    public void Sparse_file_need_not_mention_a_selected_feature()
    {
        Select(string.Concat(Enumerable.Range(0, 60).Select(i => $"{(i % 7 > 2 ? 1 : 0)} 1:{i % 5} 2:{i % 7}\n")), "--out", Model)
            .Succeeded();

        Run("predict", Model, Save("0 1:3\n", "new.txt")).Records[1][1].Should().Be("0");
    }

    [Fact]
    public void Model_of_no_column_still_scores_every_row()
    {
        Select(Churn, "--max-columns", "0", "--out", Model, "--report", PathOf("report.html")).Succeeded();

        Run("predict", Model, Save("other\n1\n2\n", "new.csv")).Records.Should().HaveCount(3);
    }

    [Fact]
    public void Interrupt_keeps_the_best_so_far_with_its_model_and_report()
    {
        using var interrupt = new CancellationTokenSource();
        using var log = new Tripwire("Searching all sets", interrupt);
        string[] flags = ["--ignore", "fold", "--json", "--time-limit", "none", "--out", Model, "--report", PathOf("report.html")];

        var json = Run(["select", Table.PathOf("sonar.csv"), "--min-columns", "1", .. flags], interrupt.Token, log).Json;

        ((string)json["status"]).Should().Be("Cancelled");
        TableModel.Load(Model).Columns.Should().Equal(Texts(json["selectedColumns"]));
        File.ReadAllText(PathOf("report.html")).Should().Contain("How far the search got").And.NotContain("Proven");
    }

    [Theory]
    [InlineData("--ignore nope", "--ignore: *has no column 'nope'")]
    [InlineData("--budget 3", "--budget needs both")]
    [InlineData("--keep id", "--keep needs --out-table")]
    [InlineData("--out-table kept.xlsx", "name a .csv or .tsv file")]
    [InlineData("--gurobi-param a=b", "needs --solver gurobi")]
    [InlineData("--require age --ignore age", "'age'")]
    [InlineData("--positive maybe", "'maybe'")]
    public void Unusable_flag_is_bad_input(string flags, string message) => Select(Churn, flags.Split(' ')).ShouldBeRefused(message);

    [Fact]
    public void Absent_columns_are_all_named()
    {
        Select(Churn, "--max-columns", "2", "--out", Model).Succeeded();

        Run("predict", Model, Save("id\n1\n", "new.csv")).ShouldBeRefused("lacks 2 columns that the model needs: 'age', 'plan'");
    }

    private static string[] Texts(JsonNode array) => [.. array.AsArray().GetValues<string>()];

    private Outcome Select(string text, params string[] flags) =>
        Run(["select", Save(text), "--label", "last", "--json", "--no-estimate", .. flags]);
}
