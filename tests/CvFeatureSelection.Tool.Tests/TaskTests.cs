namespace CvFeatureSelection.Tool.Tests;

/// <summary><c>fit</c>, <c>predict</c> and <c>export</c> for a number and for many classes.</summary>
public class TaskTests : CommandTest
{
    private static readonly string Diabetes = File.ReadAllText(Table.PathOf("diabetes.csv"));
    private static readonly string Iris = File.ReadAllText(Table.PathOf("iris.csv"));

    [Theory]
    [InlineData("diabetes squared 100")]
    [InlineData("diabetes-in-large-units absolute 0.1 standardised")]
    [InlineData("iris squared 0.1 standardised")]
    [InlineData("iris hinge 100")]
    public void Fit_proves_the_reference_optimum(string name)
    {
        var expected = TargetCase.Named(name);
        string[] flags = ["--method", $"cv-{expected.Task}", "--loss", expected.Loss, "--gamma", name.Split(' ')[2]];

        var outcome = Fit(File.ReadAllText(Table.PathOf(expected.File)), expected.Standardize ? [.. flags, "--standardize"] : flags);

        var json = outcome.Json;
        var scores = json["classes"]?.AsArray().ToArray() ?? [json];
        ((string)json["status"]).Should().Be("Optimal");
        json["selectedIndices"].AsArray().GetValues<int>().Should().Equal(expected.Selected);
        outcome.Loss.Should().BeApproximately(expected.CrossValidationLoss, 1e-7 * expected.CrossValidationLoss);
        scores.Select(score => (double)score["bias"]).Should().Equal(expected.Biases, (a, b) => Math.Abs(a / b - 1) < 1e-6);
        json.AsObject().Select(field => field.Key).Should().Equal(Fit(Clean).Json.AsObject().Select(field => field.Key));
    }

    [Theory]
    [InlineData("hid hId hod", "hId hid hod", "letter case tells classes apart")]
    [InlineData("a A b", "A a b", "letter case tells classes apart")]
    [InlineData("hid hod/hod/HOD had", "had hid hod", "count as one class")]
    public void Fit_parts_classes_that_differ_in_letter_case_only_if_the_features_do(string planted, string classes, string warning)
    {
        var random = new Random(1);
        string[][] spellings = [.. planted.Split(' ').Select(names => names.Split('/'))];
        var rows = Enumerable.Range(0, 180)
            .Select(row => $"{100 * (row % 3) + random.Next(90)},{random.GetItems(spellings[row % 3], 1)[0]}\n");
        string file = Save("x,label\n" + string.Concat(rows));

        var outcome = Run("fit", file, "--method", "cv-multiclass", "--out", PathOf("model.json")).Succeeded();

        MulticlassModel.Load<string>(PathOf("model.json")).Classes.Should().BeEquivalentTo(classes.Split(' '));
        outcome.Error.Should().Contain(warning);
    }

    [Fact]
    public void Saved_regression_model_predicts_the_reference_values()
    {
        var expected = TargetCase.Named("diabetes squared 100");
        Fit(Diabetes, "--method", "cv-regression", "--out", PathOf("model.json")).Succeeded();

        string[][] records = Run("predict", PathOf("model.json"), PathOf("data.csv")).Records;

        double Reference(double[] row) =>
            expected.Biases[0] + expected.Selected.Zip(expected.SelectedWeights[0], (j, w) => w * row[j]).Sum();
        records[0].Should().Equal("row", "prediction");
        records.Skip(1).Select(record => Number(record[1]))
            .Should().Equal(expected.Data.X.Select(Reference), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void Saved_multiclass_model_gives_a_probability_for_each_class_in_numeric_order()
    {
        string[] names = ["9", "10", "100"];
        int[] labels = Table.Load("iris.csv").Y;
        var lines = Iris.TrimEnd().Split('\n').Select(line => line.Split(','))
            .Select((cells, i) => string.Join(',', [.. cells[..4], i == 0 ? "label" : names[labels[i - 1]], cells[5]]));
        Fit(string.Join('\n', lines), "--method", "cv-multiclass", "--out", PathOf("model.json")).Succeeded();

        string[][] records = Run("predict", PathOf("model.json"), PathOf("data.csv")).Records;

        records[0].Should().Equal("row", "prediction", "probability:9", "probability:10", "probability:100");
        records.Skip(1).Where((record, i) => record[1] == names[labels[i]]).Should().HaveCountGreaterThan(142);
        records.Skip(1).Should().OnlyContain(record => Math.Abs(record.Skip(2).Sum(Number) - 1) < 1e-12);
        MulticlassModel.Load<int>(PathOf("model.json")).Classes.Should().Equal(9, 10, 100);
    }

    [Fact]
    public void Text_shows_a_column_of_weights_for_each_class_and_the_details()
    {
        string text = Run("fit", Save(Iris), "--fold-column", "fold", "--method", "cv-multiclass", "--alternatives", "2", "--effects")
            .Succeeded().Output;

        text.Should().StartWith("CV-Multiclass selected 3 of 4 features on 150 rows.")
            .And.MatchRegex(@"0\.572737\W+-0\.923419\W+0\.350682")
            .And.ContainAll("The best subsets:", "dropped");
    }

    [Theory]
    [InlineData("diabetes absolute 100")]
    [InlineData("iris hinge 100")]
    public void Export_writes_the_librarys_model(string name)
    {
        var reference = TargetCase.Named(name);
        var x = new FeatureMatrix(reference.Data.X, reference.Data.Names);
        if (reference.Task == "regression")
        {
            reference.Regression.ExportModel(x, reference.Values, PathOf("library.lp"));
        }
        else
        {
            reference.Multiclass.ExportModel(x, reference.Data.Y, PathOf("library.lp"));
        }

        Run("export", Table.PathOf(reference.File), "--fold-column", "fold", "--method", $"cv-{reference.Task}", "--loss", reference.Loss,
            "--out", PathOf("tool.lp")).Succeeded();

        File.ReadAllText(PathOf("tool.lp")).Should().Be(File.ReadAllText(PathOf("library.lp")));
    }

    [Fact]
    public void Label_of_the_wrong_kind_names_the_method_that_takes_it()
    {
        Fit(Iris).ShouldBeRefused("exactly two classes, but has 3*--method cv-multiclass*--method cv-regression");
        Fit(Diabetes, "--method", "cv-multiclass").ShouldBeRefused("'label' has 214 different values*pass --method cv-regression");
        Fit(WithLabels("no", "yes"), "--method", "cv-regression").ShouldBeRefused("line 2*'label'*pass --method cv-multiclass");
    }

    [Fact]
    public void Unusable_label_is_named_by_its_place()
    {
        Fit(WithLabels("7", "7.0"), "--method", "cv-regression").ShouldBeRefused("'label' is 7 in every row");
        Fit(WithLabels("a", "A"), "--method", "cv-multiclass").ShouldBeRefused("at least two classes, but has 1");
        Fit(WithCell(5, 8, "1e60"), "--method", "cv-regression").ShouldBeRefused("line 5*'label'*too large to predict");
        Fit(WithCell(5, 8, "inf"), "--method", "cv-regression").ShouldBeRefused("line 5*'label'");
        Fit(WithCell(5, 8, ""), "--method", "cv-regression").ShouldBeRefused("label*--drop-missing");
    }

    [Theory]
    [InlineData("cv-regression --loss hinge", "--loss must be squared or absolute for this method")]
    [InlineData("cv-multiclass --loss absolute", "--loss must be squared or hinge for this method")]
    [InlineData("cv-svm --loss squared", "--loss applies only to cv-regression and cv-multiclass")]
    [InlineData("cv-regression --balanced", "--balanced applies only to classes")]
    [InlineData("cv-multiclass --positive 1", "--positive applies only to the methods for two classes")]
    public void Flag_of_another_task_is_refused(string flags, string message) =>
        Fit(Clean, ["--method", .. flags.Split(' ')]).ShouldBeRefused(message);
}
