using System.Text;
using System.Text.RegularExpressions;

namespace CvFeatureSelection.Tool.Tests.Released;

/// <summary>Command lines written for release 0.1.0 keep their meaning. Each expected value was printed by that release.</summary>
public class FlagTests : CommandTest
{
    private const string FileFlags = "--drop-missing --encoding --delimiter --decimal --header-line";

    private const string ProblemFlags =
        "--label --ignore --categorical --fold-column --group-column --weight-column --positive --standardize --folds --fold-scheme "
        + "--repeats --seed --gamma --gamma-grid --balanced --min-features --max-features --require --exclude --feature-group "
        + "--cost --budget";

    private const string MethodFlags =
        "--one-standard-error --refit --c --rfe-features --rfe-step --time-limit --threads --solver --gurobi-path --gurobi-param --verbose";

    [Theory]
    [InlineData("fit", $"{FileFlags} {ProblemFlags} {MethodFlags} --method --out --report --json")]
    [InlineData("fit", "--alternatives --best-of-each-size --effects")]
    [InlineData("predict", $"{FileFlags} --out --keep --allow-unknown")]
    [InlineData("compare", $"{FileFlags} {ProblemFlags} {MethodFlags} --methods --outer-folds --json")]
    [InlineData("export", $"{FileFlags} {ProblemFlags} --method --out")]
    public void Command_has_all_its_released_flags(string command, string flags)
    {
        string help = Run(command, "--help").Succeeded().Output;

        var offered = Regex.Matches(help, @"^\s+(--[a-z-]+)", RegexOptions.Multiline).Select(line => line.Groups[1].Value);

        offered.Should().Contain(flags.Split(' '));
    }

    /// <summary>The bias stands for the whole model: any change of the rows, the folds, the weights or γ moves it.</summary>
    [Theory]
    [InlineData("--ignore fold", "x0 x2 x4 x6 x7", 0.202529514)]
    [InlineData("--label label --ignore fold,x0 --ignore x7", "x1 x3 x4 x6", 0.086006181)]
    [InlineData("--fold-column fold --positive -1", "x0 x2 x4 x7", -0.210174351)]
    [InlineData("--fold-column fold --method cv-ls-svm --standardize", "x0 x2 x4 x6", 0.194812019)]
    [InlineData("--ignore fold --folds 3 --repeats 2 --seed 7", "x0 x2 x4 x6 x7", 0.215171127)]
    [InlineData("--ignore fold --fold-scheme stratified --seed -3", "x0 x2 x4 x7", 0.207863727)]
    [InlineData("--ignore fold --fold-scheme plain", "x0 x2 x4 x5 x7", 0.219117589)]
    [InlineData("--ignore fold --fold-scheme forward --folds 3", "x0 x2 x3 x4 x7", 0.270919888)]
    [InlineData("--ignore fold --fold-scheme loo", "x0 x2 x4 x7", 0.207410107)]
    [InlineData("--group-column fold --folds 3", "x0 x2 x4 x7", 0.210174351)]
    [InlineData("--weight-column fold", "x0 x2 x6 x7", 0.309822516)]
    [InlineData("--categorical fold --require fold", "x0 x2 x4 x6 x7 fold=0 fold=1 fold=2", 0.195559683)]
    [InlineData("--fold-column fold --balanced", "x0 x2 x4 x7", 0.139318526)]
    [InlineData("--fold-column fold --gamma 0.05", "x0 x1 x2 x3 x4 x5 x6 x7", 0.173483407)]
    [InlineData("--fold-column fold --gamma auto", "x0 x1 x2 x3 x4 x5 x6 x7", 0.173735267)]
    [InlineData("--fold-column fold --gamma-grid 0.01,1,100", "x0 x2 x4 x7", 0.210174351)]
    [InlineData("--fold-column fold --min-features 6", "x0 x1 x2 x3 x4 x5", 0.134184825)]
    [InlineData("--fold-column fold --max-features 2", "x0 x2", 0.168694771)]
    [InlineData("--fold-column fold --require x1 --exclude x0,x2", "x1 x3 x5 x6", 0.116406453)]
    [InlineData("--fold-column fold --feature-group x0,x1 --feature-group x2,x3", "x0 x1 x2 x3 x4 x5", 0.134184825)]
    [InlineData("--fold-column fold --cost x0=2 --cost x2=1.5 --budget 3", "x0 x1 x3 x4 x6", 0.170131516)]
    [InlineData("--fold-column fold --one-standard-error", "x0 x2", 0.168694771)]
    [InlineData("--fold-column fold --refit", "x0 x2 x4 x7", 0.207156592)]
    [InlineData("--fold-column fold --solver built-in --threads 1 --time-limit none --verbose", "x0 x2 x4 x7", 0.210174351)]
    [InlineData("--fold-column fold --time-limit 600", "x0 x2 x4 x7", 0.210174351)]
    [InlineData("--ignore fold --method l1-svm", "x0 x1 x2 x3 x4 x5 x6 x7", 0.265266550)]
    [InlineData("--ignore fold --method l1-svm --c 0.05,0.1 --seed 2", "x0 x2 x4 x7", 0.189915275)]
    [InlineData("--ignore fold --method svm-rfe --c 1 --rfe-features 3 --rfe-step 0.5", "x0 x2 x7", 0.287103554)]
    [InlineData("--ignore fold --method lr-aic", "x0 x2 x4 x7", 1.006824652)]
    [InlineData("--ignore fold --method lr-bic --standardize --folds 3 --repeats 2 --seed 1", "x0 x2 x4 x7", 1.006824652)]
    public void Fit_gives_the_released_model(string flags, string selected, double bias)
    {
        var outcome = Run(["fit", Save(Clean), "--json", .. flags.Split(' ')]);

        string.Join(' ', outcome.Selected).Should().Be(selected);
        ((double)outcome.Json["bias"]).Should().BeApproximately(bias, 1e-6);
    }

    [Fact]
    public void File_flags_describe_the_file()
    {
        string rows = Cells((cell, _, _) => cell.Replace('.', ','), delimiter: '|').Replace("x0", "żółw");
        string text = $"Title|of|as|many|cells|as|the|header|below|it\n{rows}|1|1|1|1|1|1|1|1|0\n";
        string path = Save(CodePagesEncodingProvider.Instance.GetEncoding(1250).GetBytes(text));
        string[] flags = ["--encoding", "windows-1250", "--delimiter", "|", "--decimal", "comma", "--header-line", "2", "--drop-missing"];

        var outcome = Run(["fit", path, "--fold-column", "fold", "--json", .. flags]);

        outcome.ShouldBeTheOptimum();
        outcome.Selected.Should().Equal("żółw", "x2", "x4", "x7");
        ((int)outcome.Json["droppedRows"]).Should().Be(1);
    }

    [Fact]
    public void Fit_saves_a_model_of_format_1_and_a_report()
    {
        Fit(Clean, "--out", PathOf("model.json"), "--report", PathOf("report.html")).Succeeded();

        File.ReadAllText(PathOf("model.json")).Should().Match("*\"format\": \"CvFeatureSelection.LinearModel\",*\"version\": 1,*");
        File.ReadAllText(PathOf("report.html")).Should().Contain("<html").And.Contain("x7");
    }

    [Fact]
    public void Predict_scores_a_released_model_as_the_release_did()
    {
        string model = ReleasedFile.PathOf("model-with-categories.json");
        string rows = Save("id,X2,colour,x0\nfirst,1,red,0.5\nsecond,-2,BLUE,0\nthird,0.25,mauve,-1\n");

        Run("predict", model, rows, "--keep", "id", "--allow-unknown", "--out", PathOf("scores.csv")).Succeeded();

        // The last digits of an exponential may differ between platforms, so those beyond the twelfth are cut.
        File.ReadLines(PathOf("scores.csv")).Select(line => Regex.Replace(line, @"(?<=\.\d{12})\d+", "")).Should().Equal(
            "row,prediction,score,probability,id",
            "1,1,0.592637811243,0.794365896731,first",
            "2,-1,-0.517455735439,0.229470107120,second",
            "3,-1,-0.091912478531,0.443023424155,third");
    }

    [Theory]
    [InlineData("cv-svm", "model.lp", "*Minimize*s0_0*Subject To*z7 = 0 -> v0_7 = 0*Binaries*End*")]
    [InlineData("cv-ls-svm", "model.mps", "*ROWS*BV bound*z7*QUADOBJ*v0_7*INDICATORS*ENDATA*")]
    public void Export_writes_the_released_variables(string method, string file, string pattern)
    {
        Run("export", Save(Clean), "--fold-column", "fold", "--method", method, "--out", PathOf(file)).Succeeded();

        File.ReadAllText(PathOf(file)).Should().Match(pattern);
    }

    [Fact]
    public void Gurobi_flags_reach_the_library_and_its_failure_has_exit_code_1()
    {
        var outcome = Fit(Clean, "--solver", "gurobi", "--gurobi-path", Folder, "--gurobi-param", "MIPFocus=2");

        outcome.Error.Should().Contain($"not found in '{Folder}'");
        outcome.Code.Should().Be(1);
    }
}
