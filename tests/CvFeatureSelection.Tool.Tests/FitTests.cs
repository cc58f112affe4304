using System.Globalization;

namespace CvFeatureSelection.Tool.Tests;

public class FitTests : CommandTest
{
    private static readonly CvSvmSelector Default = new();
    private static readonly int[] Extra = [.. Small.Y.Select((_, row) => row % 7)];

    private static readonly Dictionary<string, IFeatureSelector> Equivalents = new()
    {
        ["--seed 0"] = Default,
        ["--folds 3 --seed -4"] = Default.WithFolds(3).WithSeed(-4),
        ["--fold-scheme plain --repeats 2"] = Default.WithFolds(FoldScheme.Plain(5).Repeat(2)),
        ["--fold-scheme forward --folds 3"] = Default.WithFolds(FoldScheme.ForwardInTime(3)),
        ["--fold-scheme loo"] = Default.WithFolds(FoldScheme.LeaveOneOut),
        ["--group-column extra"] = Default.WithFolds(FoldScheme.Grouped(5, Extra)),
        ["--weight-column extra --balanced"] = Default.WithSampleWeights(Extra.Select(k => (double)k)).WithBalancedClassWeights(),
        ["--gap 0.2 --threads 1"] = Default.WithGapTolerance(0.2).WithThreads(1),
        ["--gamma auto"] = Default.WithAutoGamma(),
        ["--gamma-grid 0.01,0.5"] = Default.WithGammaGrid(0.01, 0.5),
        ["--max-features 2 --threads 1 --time-limit none"] = Default.WithMaxFeatures(2),
        ["--min-features 7 --refit"] = Default.WithMinFeatures(7).WithRefit(),
        ["--require x3,X5 --exclude x0 --exclude x2"] = Default.WithRequiredFeatures(3, 5).WithExcludedFeatures(0, 2),
        ["--feature-group x0,x3"] = Default.WithFeatureGroup(0, 3),
        ["--cost x0=2 --cost x2=1.5 --budget 1.9"] = Default.WithBudget([2, 0, 1.5, 0, 0, 0, 0, 0], 1.9),
        ["--one-standard-error"] = Default.WithOneStandardErrorRule(),
        ["--positive -1.0"] = Default.WithPositiveLabel(-1),
        ["--method l1-svm --c 0.1"] = new L1SvmSelector().WithC(0.1),
        ["--method SVM-RFE --c 1,10 --rfe-features 3 --rfe-step 0.5"] =
            new SvmRfeSelector().WithCGrid(1, 10).WithFeatureCount(3).WithStep(0.5),
        ["--method lr-aic"] = new LrAicSelector(),
        ["--method lr-bic"] = new LrBicSelector(),
    };

    public static TheoryData<string> FlagSets => [.. Equivalents.Keys];

    [Fact]
    public void Json_gives_each_reference_optimum()
    {
        foreach (var expected in ReferenceCase.All.Where(reference => reference.File == "data/small.csv"))
        {
            var outcome = Fit(Clean, [
                "--label", "label", "--method", expected.IsHinge ? "cv-svm" : "cv-ls-svm",
                "--gamma", expected.Gamma.ToString(CultureInfo.InvariantCulture),
                    .. expected.Standardize ? ["--standardize"] : Array.Empty<string>()]);

            outcome.Selected.Should().Equal(expected.Selected.Select(j => $"x{j}"));
            outcome.Loss.Should().BeApproximately(expected.CrossValidationLoss, 1e-9);
            ((double)outcome.Json["lowerBound"]).Should().BeApproximately(expected.CrossValidationLoss, 1e-7);
            outcome.Error.Should().Match("*loss *, lower bound *, gap 0%*");
        }
    }

    [Theory]
    [MemberData(nameof(FlagSets))]
    public void Flags_mean_what_the_library_options_do(string flags)
    {
        var expected = Equivalents[flags].Fit(Small.X, Small.Y);

        var outcome = Run(
            ["fit", Save(WithColumn("extra", row => $"{Extra[row]}")), "--ignore", "fold,extra", "--json", .. flags.Split(' ')]);

        outcome.Selected.Should().Equal(expected.SelectedNames);
        ((double)outcome.Json["bias"]).Should().BeApproximately(expected.Model.Bias, 1e-12);
    }

    [Theory]
    [InlineData("--gamma 0,5", "--gamma must be auto or a number above 0")]
    [InlineData("--gamma NaN", "--gamma must be")]
    [InlineData("--gamma", "--gamma")]
    [InlineData("--seed x", "--seed")]
    [InlineData("--folds 1", "--folds must be a whole number of 2 or more")]
    [InlineData("--folds 50", "50 folds need")]
    [InlineData("--gap 1", "--gap must be a number from 0 to below 1")]
    [InlineData("--gap 0.1 --solver gurobi", "--gap applies only to the built-in solver")]
    [InlineData("--gap 0.1 --method lr-aic", "--gap applies only to cv-svm")]
    [InlineData("--time-limit -1", "--time-limit must be")]
    [InlineData("--method lasso", "--method must be one of cv-svm")]
    [InlineData("--bogus", "'--bogus'")]
    [InlineData("--method lr-aic --max-features 2", "--max-features applies only to cv-svm, cv-ls-svm")]
    [InlineData("--c 1", "--c applies only to l1-svm and svm-rfe")]
    [InlineData("--fold-column fold --folds 3", "--folds cannot be combined with --fold-column")]
    [InlineData("--budget 3", "--budget needs both")]
    [InlineData("--require x1 --exclude x1", "'x1' is both required and excluded")]
    [InlineData("--require label", "'label' is not among the features")]
    [InlineData("--positive yes", "'yes' is not among the labels '-1', '1'")]
    public void Unusable_flag_is_bad_input(string flags, string message) =>
        Run(["fit", Save(Clean), .. flags.Split(' ')]).ShouldBeRefused(message);

    [Theory]
    [InlineData("--lable y data.csv", "There is no flag '--lable'")]
    [InlineData("data.csv --out --json", "--out needs a value")]
    [InlineData("data.csv --report --standardize", "--report needs a value")]
    [InlineData("data.csv --ignore --json", "--ignore needs a value")]
    public void Flag_is_never_taken_for_a_file_or_a_value(string args, string message) =>
        Run(["fit", .. args.Split(' ')]).ShouldBeRefused(message);

    [Fact]
    public void Value_may_begin_with_dashes_after_an_equals_sign() =>
        Fit(WithColumn("--a", row => $"{row}"), "--ignore=--a").ShouldBeTheOptimum();

    [Fact]
    public void Absent_gurobi_is_a_failure_and_no_fall_back()
    {
        var outcome = Fit(Clean, "--solver", "gurobi", "--gurobi-path", Folder);

        (outcome.Code, outcome.Output).Should().Be((1, ""));
        outcome.Error.Should().Match("Error: Gurobi's .NET assembly was not found*Install*set GUROBI_HOME*");
    }

    [Fact]
    public void Locale_changes_nothing()
    {
        CultureInfo.CurrentCulture = new CultureInfo("sv-SE");

        Run("fit", Save(Clean), "--fold-column", "fold", "--gamma", "100.0").Output.Should().Contain("27.39526").And.Contain("0.424908");
    }

    [Fact]
    public void Text_shows_names_without_obeying_them()
    {
        string text = Clean.Replace("x0", "[red]a[/]").Replace("x2", "b\u001b[2J\u202e");

        var outcome = Run("fit", Save(text), "--fold-column", "fold", "--alternatives", "3", "--best-of-each-size", "--effects")
            .Succeeded();

        outcome.Output.Should().Contain("[red]a[/]").And.Contain(@"b\u001b[2J\u202e").And.NotContainAny("\u001b", "\u202e");
        Fit(text, "--label", "absent").Error.Should().NotContain("\u001b");
    }

    [Fact]
    public void Alternatives_are_told_by_their_difference()
    {
        // One feature of x0 and x1 gives two subsets, and x0 is the one in the reference optimum.
        var outcome = Run(
            "fit", Save(Clean), "--ignore", "x2,x3,x4,x5,x6,x7,fold", "--min-features", "1", "--max-features", "1", "--alternatives", "2");

        outcome.Output.Should().Match("*as selected*with x1; without x0*");
    }

    [Fact]
    public void Interrupt_during_the_search_keeps_the_best_so_far()
    {
        using var interrupt = new CancellationTokenSource();
        using var log = new Tripwire("bound", interrupt);
        string[] flags = ["--json", "--verbose", "--out", PathOf("m.json")];

        var outcome = Run(
            ["fit", Table.PathOf("sonar.csv"), "--fold-column", "fold", "--min-features", "1", .. flags],
            interrupt.Token,
            log);

        ((string)outcome.Json["status"]).Should().Be("Cancelled");
        ((double)outcome.Json["lowerBound"]).Should().BeLessThan(outcome.Loss);
        LinearModel.Load<int>(PathOf("m.json")).Bias.Should().Be((double)outcome.Json["bias"]);
    }

    [Fact]
    public void Interrupt_before_the_search_writes_nothing()
    {
        Run(["fit", Save(Clean), "--out", PathOf("m.json")], new CancellationToken(canceled: true)).Code.Should().Be(130);

        Directory.GetFiles(Folder).Should().Equal(PathOf("data.csv"));
    }

    [Fact]
    public void Help_needs_no_file() => Run("fit", "--help").Succeeded().Output.Should().Contain("--max-features");
}
