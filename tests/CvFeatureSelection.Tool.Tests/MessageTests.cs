using System.IO.Compression;
using System.Text;

namespace CvFeatureSelection.Tool.Tests;

/// <summary>What <c>fit</c> says about files and flags that it cannot use as they are.</summary>
public class MessageTests : CommandTest
{
    [Fact]
    public void Missing_values_are_counted_by_column_with_every_cure()
    {
        string text = WithColumn("region", row => row % 4 == 0 ? "NA" : row % 2 == 0 ? "EU" : "AS");

        Fit(text).ShouldBeRefused(
            "11 of 43 rows: column 'region' (11 rows from line 2)*--drop-missing*cvfs select*"
                + "--ignore 'region'*--categorical 'region' if 'NA'");
        var dropped = Fit(text, "--drop-missing");

        dropped.Error.Should().Match("*Warning: --drop-missing lost 26% of the rows*cvfs select*");
        ((string)dropped.Json["warnings"][0]).Should().StartWith("--drop-missing lost");
    }

    [Fact]
    public void All_problems_of_a_file_are_reported_at_once()
    {
        string text =
            Cells((cell, line, j) => (line, j) switch { (3, 0) => "A/5", (4, 1) => "", (5, 2) => "7%", (6, 8) => "2", _ => cell });

        string[] errors = Fit(text).Error.TrimEnd().Split('\n');

        errors.Should().SatisfyRespectively(
            error => error.Should().Match("Error: *line 3, column 'x0': 'A/5' is not a number*"),
            error => error.Should().Match("Error: *line 4 column 'x1'*"),
            error => error.Should().Match("Error: *line 5, column 'x2': '7%' is not a plain number*"),
            error => error.Should().Match("Error: *exactly two classes*cvfs select*"));
    }

    [Fact]
    public void Row_of_words_that_is_taken_for_the_header_gets_a_note()
    {
        string text =
            string.Concat(Enumerable.Range(0, 24).Select(i => $"{(i % 2 == 0 ? "red" : "blue")},{(i % 3 == 0 ? "no" : "yes")}\n"));

        Run("fit", Save(text), "--label", "no").Error.Should().Match("*line 1 is taken for the column names*--header-line 0*");
    }

    [Fact]
    public void Dates_and_units_are_called_what_they_are()
    {
        Fit(WithColumn("day", row => $"2024-03-0{1 + row % 3}")).Error.Should().Match("*'day' holds dates*cvfs select*becomes a category*");
        Fit(WithColumn("mass", row => $"{row}.5 kg")).Error.Should().Match("*'mass' holds numbers with a unit*cvfs select*left out*");
    }

    [Theory]
    [InlineData("last")]
    [InlineData("9")]
    public void Label_can_be_given_by_its_place(string place) =>
        Run("fit", Save(Lines((text, _) => text[..text.LastIndexOf(',')])), "--label", place, "--json").Loss
            .Should().Be(new CvSvmSelector().Fit(Small.X, Small.Y).CrossValidationLoss);

    [Fact]
    public void Long_list_of_columns_keeps_the_last() =>
        Run("fit", Save(string.Join(',', Enumerable.Range(0, 30)) + "\n"), "--header-line", "0")
            .ShouldBeRefused("18 more and 'x29'*'last'");

    [Theory]
    [InlineData("", "5 folds need more than the 4 rows of *data.csv. Pass --folds 4")]
    [InlineData("--fold-scheme forward --folds 4", "Pass --folds 3")]
    [InlineData("--group-column g", "more than the 2 groups of *. Pass --folds 2")]
    public void Too_many_folds_come_with_a_count_that_fits(string flags, string message) =>
        Run(["fit", Save("a,g,label\n1,1,0\n2,2,0\n3,1,1\n4,2,1\n"), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
            .ShouldBeRefused(message);

    [Theory]
    [InlineData("fit --method lr-aic --standardize --folds 3 --seed 1", "--standardize --folds --seed")]
    [InlineData("fit --method l1-svm --c 1 --standardize --repeats 2", "--repeats")]
    [InlineData("fit --method svm-rfe --c 1 --folds 3", "")]
    [InlineData("fit --method svm-rfe --c 1 --rfe-features 2 --fold-scheme plain", "--fold-scheme")]
    [InlineData("compare --methods lr-bic --seed 1 --folds 3", "--folds")]
    public void Flag_that_the_method_does_not_use_gets_a_note(string command, string unused)
    {
        string[] notes = Run([.. command.Split(' '), Save(Clean), "--ignore", "fold"]).Succeeded().Error.Split('\n');

        string.Join(' ', notes.Where(note => note.Contains("has no effect")).Select(note => note.Split(' ')[1])).Should().Be(unused);
    }

    [Fact]
    public void Interrupted_svm_rfe_keeps_the_model_that_it_has()
    {
        using var interrupt = new CancellationTokenSource();
        using var log = new Tripwire("C ", interrupt);
        string[] flags = ["--fold-column", "fold", "--method", "svm-rfe", "--verbose", "--json", "--out", PathOf("m.json")];

        var outcome = Run(["fit", Save(Clean), .. flags], interrupt.Token, log);

        ((bool)outcome.Json["converged"]).Should().BeFalse();
        LinearModel.Load<int>(PathOf("m.json")).Bias.Should().Be((double)outcome.Json["bias"]);
    }

    [Fact]
    public void Export_that_is_interrupted_after_reading_writes_nothing()
    {
        using var interrupt = new CancellationTokenSource();
        using var errors = new Tripwire("one-hot", interrupt);

        var outcome = Run(["export", Save(Clean), "--categorical", "fold", "--out", PathOf("model.lp")], interrupt.Token, errors);

        outcome.Code.Should().Be(130);
        File.Exists(PathOf("model.lp")).Should().BeFalse();
    }

    [Fact]
    public void Dash_is_standard_input_which_may_be_packed()
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(Encoding.UTF8.GetBytes(Clean));
        }

        Run(["fit", "-", "--fold-column", "fold", "--json"], default, input: packed.ToArray()).ShouldBeTheOptimum();
        Run(["fit", "-"], default, input: []).ShouldBeRefused("standard input is empty");
        Run("fit", "-").ShouldBeRefused("nothing is piped in");
    }

    [Fact]
    public void Column_keeps_answering_to_the_comment_mark_of_numpy()
    {
        var outcome = Fit("# " + Clean, "--require", "# x0");

        outcome.ShouldBeTheOptimum();
        outcome.Selected.Should().StartWith("x0");
    }

    [Theory]
    [InlineData("+", "+")]
    [InlineData("-", "-")]
    [InlineData("007", "007")]
    [InlineData("1.50", "1.50")]
    [InlineData("A  B", "A  B")]
    [InlineData("\" padded \"", "\" padded \"")]
    [InlineData("\"one\ntwo\"", "\"one\ntwo\"")]
    [InlineData("\"one\n=two\"", "\"one\n'=two\"")]
    [InlineData("\" =A1\"", "' =A1")]
    [InlineData("-A1", "'-A1")]
    public void Kept_cell_changes_only_where_it_could_run(string cell, string written)
    {
        Fit(Clean, "--out", PathOf("m.json")).Succeeded();

        Run("predict", PathOf("m.json"), Save($"id,x0,x2,x4,x7\n{cell},1,1,1,1\n"), "--keep", "id").Output
            .Should().EndWith($",{written}\n");
    }
}
