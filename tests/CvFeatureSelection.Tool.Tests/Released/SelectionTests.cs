using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CvFeatureSelection.Tool.Tests.Released;

/// <summary>What release 0.2.0 printed, saved and predicted stays so. Each expected value is in a file that it wrote.</summary>
public class SelectionTests : CommandTest
{
    private const string FileFlags = "--sheet --encoding --delimiter --decimal --header-line";
    private const string RunFlags = "--time-limit --gap --threads --solver --gurobi-path --gurobi-param --verbose";

    [Theory]
    [InlineData("select", $"{FileFlags} {RunFlags} --out --report --out-table --keep --json --checkpoint --checkpoint-interval")]
    [InlineData("select", "--label --task --positive --exclude --ignore --require --categorical --numeric --day-first --month-first")]
    [InlineData("select", "--weight-column --group-column --time-column --fold-column --max-columns --min-columns --cost --budget")]
    [InlineData("select", "--compact --straight --interactions --no-interaction-check --base-rate-cut --folds --repeats --seed")]
    [InlineData("select", "--no-estimate --alternatives --best-of-each-size")]
    [InlineData("fit", "--sheet --loss --gap --checkpoint --checkpoint-interval")]
    [InlineData("predict", "--sheet --cut")]
    [InlineData("compare", "--sheet --loss --gap")]
    [InlineData("export", "--sheet --loss")]
    public void Command_has_all_its_released_flags(string command, string flags)
    {
        string help = Run(command, "--help").Succeeded().Output;

        var offered = Regex.Matches(help, @"(?<=^\s+(--[a-z-]+, )?)--[a-z-]+", RegexOptions.Multiline).Select(flag => flag.Value);

        offered.Should().Contain(flags.Split(' '));
    }

    [Theory]
    [InlineData("two-classes", "loans", "--label status --ignore risk,cost --alternatives 3 --best-of-each-size")]
    [InlineData("many-classes", "loans", "--label risk --ignore status,cost --max-columns 3 --require region")]
    [InlineData("weights", "loans", "--label cost --ignore status,risk --weight-column weight")]
    [InlineData("groups", "loans", "--label status --ignore risk,cost --group-column branch --base-rate-cut --positive late --seed 4")]
    [InlineData("time", "loans", "--label cost --ignore status,risk --time-column opened --straight")]
    [InlineData("compact", "loans", "--label status --ignore risk,cost --compact --cost income=2 --cost debt=1.5 --cost age=1 --budget 3")]
    [InlineData("gaussian", "saddle", "--label height --interactions")]
    public void Select_gives_the_released_columns_losses_estimate_and_model(string name, string table, string flags)
    {
        string[] select = ["select", Released($"{table}.csv"), "--time-limit", "none", .. flags.Split(' ')];

        ShouldPrintAndSaveAsReleased(name, select);
    }

    [Theory]
    [InlineData("regression", "diabetes.csv")]
    [InlineData("multiclass", "iris.csv")]
    public void Fit_gives_the_released_result_and_model(string task, string table)
    {
        string[] fit = ["fit", Table.PathOf(table), "--label", "label", "--fold-column", "fold", "--standardize", "--method", $"cv-{task}"];

        ShouldPrintAndSaveAsReleased(task, fit);
    }

    [Theory]
    [InlineData("two-classes", "loans")]
    [InlineData("many-classes", "loans")]
    [InlineData("weights", "loans")]
    [InlineData("groups", "loans")]
    [InlineData("time", "loans")]
    [InlineData("compact", "loans")]
    [InlineData("gaussian", "saddle")]
    [InlineData("regression", "diabetes")]
    [InlineData("multiclass", "iris")]
    public void Released_model_opens_whole_and_predicts_as_it_did(string name, string table)
    {
        string path = Released($"{name}.model.json");
        string[] expected = File.ReadAllText(Released($"{name}.predictions.csv")).TrimEnd().Split(',', '\n');

        string[] predicted = Run("predict", path, Released($"{table}-new.csv")).Succeeded().Output.TrimEnd().Split(',', '\n');
        string savedAgain = name switch
        {
            "regression" => RegressionModel.Load(path).ToJson(),
            "multiclass" => MulticlassModel.Load<string>(path).ToJson(),
            _ => TableModel.Load(path).ToJson(),
        };

        predicted.Should().Equal(expected, IsSameCell);
        JsonNode.Parse(savedAgain).ToJsonString().Should().Be(Json($"{name}.model.json").ToJsonString());
    }

    [Fact]
    public void Released_checkpoint_of_select_has_its_bound_and_resumes_to_the_released_optimum()
    {
        File.Copy(Released("stopped.checkpoint"), PathOf("search.checkpoint"));
        var selector = new TableSelector().WithExcludedColumns("fold").WithStraightModel().WithRepeats(1).WithEstimate(false)
            .WithInteractionCheck(false).WithTimeLimit(Timeout.InfiniteTimeSpan).WithCheckpoint(PathOf("search.checkpoint"));
        var reports = new SearchReports();
        var released = Json("resumed.json");

        var resumed = selector.WithProgress(reports).Fit(TableFile.Read(Table.PathOf("n100-p40.csv")), "label");

        // A search from nothing has no bound in its first report.
        reports.First.Gap.Should().BeInRange(0.01, 0.5);
        resumed.Status.Should().Be(SelectionStatus.Optimal);
        resumed.SelectedColumns.Should().Equal(released["selectedColumns"].AsArray().GetValues<string>());
        resumed.CrossValidationLoss.Should().BeApproximately((double)released["crossValidationLoss"], 1e-9);
    }

    private static string Released(string file) => ReleasedFile.PathOf(Path.Combine("0.2.0", file));

    private static JsonNode Json(string file) => JsonNode.Parse(File.ReadAllText(Released(file)));

    /// <summary>No loan lacks a plan. The release gave a blank one the effect of the rare plans, and the right effect is 0.</summary>
    private static JsonNode Corrected(JsonNode model)
    {
        foreach (var term in model["terms"]?.AsArray().Where(term => (string)term["columns"][0] == "plan") ?? [])
        {
            term["missing"] = JsonNode.Parse("[0]");
        }

        return model;
    }

    /// <summary>The last digits of an exponential may differ between platforms.</summary>
    private static bool IsSameCell(string cell, string released) =>
        cell == released || (released.Contains('.') && Math.Abs(Number(cell) / Number(released) - 1) < 1e-12);

    private void ShouldPrintAndSaveAsReleased(string name, string[] command)
    {
        var printed = Run([.. command, "--json", "--out", PathOf("model.json")]).Json;

        // The release had no auto recipe to advise.
        printed["warnings"].AsArray().RemoveAll(warning => warning is JsonObject && (string)warning["kind"] == "AutoRecipeAdvised");
        ReleasedJson.ShouldKeep(Json($"{name}.json"), printed);
        ReleasedJson.ShouldKeep(Corrected(Json($"{name}.model.json")), JsonNode.Parse(File.ReadAllText(PathOf("model.json"))));
    }

    private sealed class SearchReports : IProgress<TableProgress>
    {
        public TableProgress First { get; private set; }

        public void Report(TableProgress value) => First ??= value.Stage == TableStage.Searching ? value : null;
    }
}
