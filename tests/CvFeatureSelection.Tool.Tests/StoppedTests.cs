namespace CvFeatureSelection.Tool.Tests;

/// <summary>What the commands save and say when a limit or a signal cuts their work short.</summary>
public class StoppedTests : CommandTest
{
    private string[] Outputs => ["--out", PathOf("m.json"), "--report", PathOf("report.html")];

    [Fact]
    public void Select_that_a_stop_left_empty_fails_and_keeps_the_old_model()
    {
        string data = Save(Customers.Csv("churn"));
        Save("old", "m.json");

        var outcome = Run(["select", data, "--label", "churn", "--time-limit", "0", "--out-table", PathOf("kept.csv"), .. Outputs]);

        (outcome.Code, outcome.Output).Should().Be((1, ""));
        outcome.Error.Should().Match("*Error: Time ran out before any column was found*--time-limit*");
        Directory.GetFiles(Folder).Select(Path.GetFileName).Should().BeEquivalentTo("data.csv", "m.json");
        File.ReadAllText(PathOf("m.json")).Should().Be("old");
    }

    [Theory]
    [InlineData("cv-svm")]
    [InlineData("cv-ls-svm")]
    [InlineData("cv-regression")]
    [InlineData("cv-multiclass")]
    [InlineData("lr-aic")]
    [InlineData("lr-bic")]
    public void Fit_that_a_stop_left_empty_fails_and_gives_a_script_the_status(string method)
    {
        var outcome = Run(["fit", Save(Clean), "--ignore", "fold", "--method", method, "--time-limit", "0", "--json", .. Outputs]);

        outcome.Code.Should().Be(1);
        outcome.Output.Should().Contain("\"status\": \"TimeLimit\"");
        Directory.GetFiles(Folder).Should().ContainSingle();
    }

    [Fact]
    public void Early_interrupt_saves_no_empty_model()
    {
        using var interrupt = new CancellationTokenSource();
        using var log = new Tripwire("selecting from", interrupt);

        var outcome = Run(["fit", Save(Clean), "--verbose", .. Outputs], interrupt.Token, log);

        outcome.Code.Should().Be(130);
        Directory.GetFiles(Folder).Should().ContainSingle();
    }

    [Theory]
    [InlineData("select", "--max-columns")]
    [InlineData("fit", "--max-features")]
    public void Proven_empty_optimum_is_saved(string command, string limit)
    {
        Run(command, Save(Clean), limit, "0", "--out", PathOf("m.json")).Succeeded();

        File.Exists(PathOf("m.json")).Should().BeTrue();
    }

    [Fact]
    public void Stopped_calibration_names_itself_warns_and_still_predicts()
    {
        const int Classes = 600;
        string data = Save("x,label\n" + string.Concat(Enumerable.Range(0, 5 * Classes).Select(i => $"{i / 5 * 100 + i % 5},c{i / 5}\n")));
        string[] flags = ["--method", "cv-multiclass", "--min-features", "1", "--time-limit", "0", "--json", "--out", PathOf("m.json")];

        var outcome = Run(["fit", data, .. flags]);

        outcome.Error.Should().Contain("calibrating the probabilities of 600 classes");
        outcome.Json["warnings"].AsArray().GetValues<string>().Should().ContainMatch("Time ran out before the probabilities*");
        MulticlassModel.Load<string>(PathOf("m.json")).PredictProbability([30_001.0]).Sum().Should().BeApproximately(1, 1e-9);
    }

    [Fact]
    public void Score_of_only_some_folds_says_so_wherever_it_is_shown()
    {
        using var interrupt = new CancellationTokenSource();
        var table = TableFile.Read(Save(Customers.Csv("churn")));
        var result = new TableSelector().WithThreads(1).WithTimeLimit(Timeout.InfiniteTimeSpan)
            .WithProgress(new StopAfterTwoFolds(interrupt)).Fit(table, "churn", interrupt.Token);
        using StringWriter text = new(), json = new();

        SelectText.Write(new(text, TextWriter.Null), result, wantsInteractions: false);
        SelectJson.Write(new(json, TextWriter.Null), result);
        string page = result.ToHtml();

        text.ToString().Should().MatchRegex(@"AUC on unseen rows: .*\(2 of 5 folds\)");
        json.ToString().Should().ContainAll("\"plannedFolds\": 5", "\"partial\": true");
        page.Should().Contain("AUC on unseen rows (2 of 5 folds)</span>").And.Contain("(2 of 5 folds)</b></td>");
    }

    [Fact]
    public void Score_that_a_fold_lacks_is_called_partial_by_compare_and_by_the_report_of_fit()
    {
        // The last of four given folds has only one class, and so no AUC.
        static string Row(int i) => $"{i % 4},{i / 4 % 2 + i % 5},{(i % 4 == 3 ? 0 : i / 4 % 2)}\n";
        string[] data = [Save("fold,x,label\n" + string.Concat(Enumerable.Range(0, 60).Select(Row))), "--fold-column", "fold"];

        var compared = Run(["compare", .. data, "--methods", "lr-aic"]).Succeeded();
        var auc = Run(["compare", .. data, "--methods", "lr-aic", "--json"]).Json["methods"][0]["auc"];
        Run(["fit", .. data, .. Outputs]).Succeeded();

        compared.Output.Should().MatchRegex(@"LR-AIC.*\(3 of 4 folds\)");
        ((int)auc["folds"], (bool)auc["partial"]).Should().Be((3, true));
        File.ReadAllText(PathOf("report.html")).Should().Contain("AUC on unseen rows (3 of 4 folds)");
    }

    private sealed class StopAfterTwoFolds(CancellationTokenSource interrupt) : IProgress<TableProgress>
    {
        public void Report(TableProgress value)
        {
            if (value.OuterFoldsDone == 2)
            {
                interrupt.Cancel();
            }
        }
    }
}
