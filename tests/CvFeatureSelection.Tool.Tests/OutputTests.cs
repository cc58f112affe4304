using System.Text.RegularExpressions;

namespace CvFeatureSelection.Tool.Tests;

public class OutputTests : CommandTest
{
    [Fact]
    public void Report_is_one_page_in_which_names_stay_text()
    {
        string text = WithLabels("<i>", "<u>").Replace("x0", "<script>alert(1)</script>").Replace("x2", "a&b");

        Fit(text, "--report", PathOf("report.html")).ShouldBeTheOptimum();

        string page = File.ReadAllText(PathOf("report.html"));
        page.Should().ContainAll("Weights", "Loss by size", "Alternatives", "Bounds over time", "27.39526", "0.424908");
        page.Should().ContainAll("&lt;script&gt;alert(1)&lt;/script&gt;", "a&amp;b", "&lt;u&gt;");
        page.Should().NotContainAny("<script", "<u>", "<i>", "src=", "href=", "url(", "NaN");
        Regex.Count(page, "<circle")
            .Should().Be(9 + 2 + 1, "there is a dot for each size from 0 to 8, each bound, and the ROC curve's cut");
    }

    [Fact]
    public void Report_adds_nothing_to_what_the_result_must_prove()
    {
        var plain = Fit(Clean).Json.AsObject();
        var reported = Fit(Clean, "--report", PathOf("report.html")).Json.AsObject();

        plain.Remove("seconds");
        reported.Remove("seconds");
        reported.ToJsonString().Should().Be(plain.ToJsonString());
        Regex.Count(File.ReadAllText(PathOf("report.html")), "<td>(as selected|with)").Should().Be(10);
    }

    [Fact]
    public void Interrupted_fit_still_has_its_report()
    {
        using var interrupt = new CancellationTokenSource();
        using var errors = new Tripwire("Wrote", interrupt);

        Run(["fit", Save(Clean), "--out", PathOf("m.json"), "--report", PathOf("report.html")], interrupt.Token, errors).Succeeded();

        File.ReadAllText(PathOf("report.html")).Should().ContainAll("Optimal (proven)", "Alternatives").And.NotContain("Loss by size");
    }

    [Theory]
    [InlineData("--one-standard-error --gamma-grid 1,100")]
    [InlineData("--best-of-each-size --alternatives 2")]
    [InlineData("--max-features 0")]
    [InlineData("--time-limit 0 --min-features 1")]
    [InlineData("--method l1-svm")]
    public void Report_copes_with_a_bare_result(string flags)
    {
        Fit(Clean, ["--report", PathOf("report.html"), .. flags.Split(' ')]).Succeeded();

        File.ReadAllText(PathOf("report.html")).Should().Contain("(bias)").And.NotContainAny("NaN", "Infinity");
    }

    [Fact]
    public void Output_never_replaces_an_input_or_another_output()
    {
        string data = Save(Clean, "data.lp"), model = PathOf("model.json");
        Run("fit", data, "--out", model).Succeeded();
        string saved = File.ReadAllText(model);
        string[][] commands =
        [
            ["fit", data, "--out", Path.Combine(Folder, ".", "data.lp")],
            ["fit", data, "--report", data],
            ["fit", data, "--out", model, "--report", model],
            ["predict", model, data, "--out", data],
            ["predict", model, data, "--out", model],
            ["export", data, "--out", data],
        ];
        if (!OperatingSystem.IsWindows())
        {
            commands =
            [
                .. commands,
                ["fit", data, "--out", File.CreateSymbolicLink(PathOf("link"), "data.lp").FullName],
                ["fit", Path.Combine(Directory.CreateSymbolicLink(PathOf("here"), ".").FullName, "data.lp"), "--out", data],
            ];
        }

        Array.ForEach(commands, args => Run(args).ShouldBeRefused("already reads or writes that file"));

        (File.ReadAllText(data), File.ReadAllText(model)).Should().Be((Clean, saved));
    }

    [Fact]
    public void Unwritable_output_is_refused_before_the_search()
    {
        Fit(Clean, "--out", PathOf("absent/model.json")).ShouldBeRefused("its folder does not exist");
        Fit(Clean, "--report", Folder).ShouldBeRefused("it is a folder");
    }

    [Fact]
    public void Failed_write_leaves_the_old_file_and_no_other()
    {
        string path = Save("old", "out.csv");

        Assert.Throws<IOException>(() => OutputFile.Write(path, new Terminal(TextWriter.Null, TextWriter.Null), file =>
        {
            file.Write(new string('x', 100_000));
            throw new IOException("The disk is full.");
        }));

        Directory.GetFiles(Folder).Select(File.ReadAllText).Should().Equal("old");
    }

    [Theory]
    [InlineData("cv-svm", "lp")]
    [InlineData("cv-ls-svm", "mps")]
    public void Export_writes_what_the_library_does(string method, string extension)
    {
        string expected = PathOf($"expected.{extension}"), actual = PathOf($"actual.{extension}");
        void Export<T>(CvSelector<T> selector)
            where T : CvSelector<T> =>
            selector.WithFoldAssignment(Small.Folds).WithMaxFeatures(3)
                .ExportModel(new FeatureMatrix(Small.X, Small.Names), Small.Y, expected);
        if (method == "cv-svm")
        {
            Export(new CvSvmSelector());
        }
        else
        {
            Export(new CvLsSvmSelector());
        }

        Run("export", Save(Clean), "--fold-column", "fold", "--max-features", "3", "--method", method, "--out", actual).Succeeded();

        File.ReadAllText(actual).Should().Be(File.ReadAllText(expected));
    }

    [Fact]
    public void Export_refuses_an_unknown_format() =>
        Run("export", Save(Clean), "--out", PathOf("model.txt")).ShouldBeRefused(".lp or .mps");

    [Fact]
    public void Compare_scores_all_six_methods_as_the_library_does()
    {
        IFeatureSelector[] selectors =
        [
            new CvSvmSelector(), new CvLsSvmSelector(), new L1SvmSelector().WithC(1), new SvmRfeSelector().WithC(1),
            new LrAicSelector(), new LrBicSelector(),
        ];
        var expected = new NestedCrossValidation().WithFolds(3).Compare(selectors, Small.X, Small.Y);
        string[] args = ["compare", Save(Clean), "--ignore", "fold", "--outer-folds", "3", "--c", "1"];

        var methods = Run([.. args, "--json"]).Json["methods"].AsArray();

        methods.Select(row => ((string)row["method"], (double)row["auc"]["mean"]))
            .Should().Equal(expected.Select(row => (row.Method, row.Auc.Mean)));
        Run(args).Succeeded().Output.Should().ContainAll(expected.SelectMany(row => new[] { row.Method, row.Auc.ToString() }));
    }
}
