namespace CvFeatureSelection.Tool.Tests;

public class PredictTests : CommandTest
{
    private string Model => PathOf("model.json");

    [Fact]
    public void Columns_match_by_name_and_only_the_selected_are_needed()
    {
        Fit(Clean, "--out", Model).Succeeded();

        string[][] records = Predict("X7,note,x4,x2,x0\n1,?,2,3,4\n-1,,-2,-3,-4\n").Records;

        records[0].Should().Equal("row", "prediction", "score", "probability");
        records[1][..2].Should().Equal("1", "1");
        records[2][..2].Should().Equal("2", "-1");
        Number(records[1][2]).Should().BeApproximately(ReferenceScore([4, 0, 3, 0, 2, 0, 0, 1]), 1e-9);
    }

    [Fact]
    public void Absent_columns_are_all_named()
    {
        Fit(Clean, "--out", Model).Succeeded();

        Predict("x0,x4\n1,2\n").ShouldBeRefused("lacks 2 columns that the model needs: 'x2', 'x7'");
    }

    [Fact]
    public void Model_saved_by_the_library_predicts_alike()
    {
        var model = new CvLsSvmSelector().Fit(Small.X, Small.Y).Model;
        model.Save(Model);

        var records = Predict(Clean).Records.Skip(1);

        records.Select(record => (Number(record[1]), Number(record[2]), Number(record[3]))).Should().Equal(
            Small.X.Select(row => ((double)model.Predict(row), model.DecisionFunction(row), model.PredictProbability(row))));
    }

    [Fact]
    public void File_of_one_column_is_read()
    {
        Fit(Clean.Replace("x0", "mean size"), "--out", Model, "--require", "mean size", "--max-features", "1").Succeeded();
        var model = LinearModel.Load<int>(Model);

        foreach (string text in new[] { "mean size\n2.5\n-3.5\n", "mean size\n2,5\n-3,5\n" })
        {
            Number(Predict(text).Records[1][2]).Should().Be(model.Bias + model.Weights[0] * 2.5);
        }
    }

    [Fact]
    public void Dropped_rows_leave_gaps_in_the_row_numbers()
    {
        Fit(Clean, "--out", Model).Succeeded();
        const string Text = "id,x0,x2,x4,x7\na,1,1,1,1\nb,1,,1,1\nc,1,1,1,1\n";

        Predict(Text).ShouldBeRefused("line 3 column 'x2'");
        Predict(Text, "--drop-missing", "--keep", "id").Records.Select(record => record[0] + record[^1])
            .Should().Equal("rowid", "1a", "3c");
    }

    [Fact]
    public void Unknown_category_is_an_error_unless_allowed()
    {
        Fit(WithColumn("site", row => row % 2 == 0 ? "north" : "south"), "--out", Model, "--require", "site", "--max-features", "2")
            .Succeeded();

        Predict("site\nNorth\nwest\n").ShouldBeRefused("line 3, column 'site': 'west' is none of the model's categories");
        Number(Predict("site\nNorth\nwest\n", "--allow-unknown").Records[2][2]).Should().Be(LinearModel.Load<int>(Model).Bias);
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("+A1", "'+A1")]
    [InlineData("a;=1+1", "a;'=1+1")]
    [InlineData("a\u001b[2J", @"a\u001b[2J")]
    public void Text_cannot_become_a_formula(string text, string written)
    {
        string data = WithLabels("!", text).Replace("x1", text);
        Fit(data, "--out", Model).Succeeded();

        string[][] records = Predict(data, "--keep", "label", "--keep", text).Records;

        (records[0][5], records[1][1], records[1][4]).Should().Be((written, written, written));
    }

    [Theory]
    [InlineData("null")]
    [InlineData("[null]")]
    [InlineData("[{\"column\":\"a\",\"categories\":[\"b\"]}]")]
    [InlineData("[{")]
    public void Damaged_encoding_is_refused(string metadata)
    {
        new CvSvmSelector().Fit(Small.X, Small.Y).Model.WithMetadata("cvfs.columns", metadata).Save(Model);

        Predict(Clean).ShouldBeRefused("damaged");
    }

    [Fact]
    public void File_that_is_no_model_is_named() =>
        Run("predict", Save(Clean), Save("{}", "model.json")).ShouldBeRefused("data.csv: *JSON");

    private Outcome Predict(string text, params string[] flags) => Run(["predict", Model, Save(text, "new.csv"), .. flags]);
}
