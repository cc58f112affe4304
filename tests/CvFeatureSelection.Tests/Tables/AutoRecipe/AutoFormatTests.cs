using System.Text.RegularExpressions;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.AutoRecipe;

/// <summary>Version 2 of the saved format, on the manual's own example.</summary>
public class AutoFormatTests
{
    private static readonly string Example = Regex.Matches(
        File.ReadAllText(Repository.PathOf("docs/reference/saved-formats.md")), "```json(.*?)```", RegexOptions.Singleline)
        .Select(block => block.Groups[1].Value).Single(block => block.Contains("\"version\": 2", StringComparison.Ordinal));

    [Fact]
    public void Example_scores_as_the_manual_says()
    {
        var rows = new FeatureTable(
            FeatureColumn.FromText("dose", ["<2", "5", "99", "30"]),
            FeatureColumn.FromText("day", ["2024-03-09", "1969-12-29 23:59", "", "2024-03-10"]),
            FeatureColumn.FromText("note", ["Late, LATE again", "fine", "NA", "late refund"]),
            FeatureColumn.FromText("plan", ["gold", "basic", "", "GOLD"]));

        // The intercept; dose's curve, side and value; the weekday; the words; the pair.
        double[] scores =
        [
            1 + 0 - 0.5 + 0 + 0.25 + (-0.125 + 0.5) + 0.25,
            1 + 0.375 + 0 + 0 + 0 - 0.125 + 0,
            1 + 0.5 + 0 + 0.75 + 0 + 0 + 0,
            1 + 1 + 0 + 0 + 0.5 + (-0.125 + 0.5 + 1) - 0.25,
        ];

        var predicted = TableModel.FromJson(Example).Predict(rows);

        predicted.Scores.Select(ofRow => ofRow[0]).Should().Equal(scores);
        predicted.Values.Should().Equal(Math.Exp(scores[0]), Math.Exp(scores[1]), Math.Exp(scores[2]), Math.Exp(3));
    }

    [Fact]
    public void Example_is_saved_again_whole()
    {
        static string Bare(string json) => Regex.Replace(json, @"\s", "");

        Bare(TableModel.FromJson(Example).WithoutRecord()).Replace("\\u003C", "<", StringComparison.Ordinal).Should().Be(Bare(Example));
    }

    [Theory]
    [InlineData("\"kind\": \"log\"", "\"kind\": \"probit\"", "*link.kind*")]
    [InlineData("\"ceiling\": 3", "\"ceiling\": 3000", "*link.ceiling*too large*")]
    [InlineData("\"nodes\": \"weekdays\"", "\"nodes\": \"months\"", "*axis.nodes*'seasons'*")]
    [InlineData("\"nodes\": \"weekdays\"", "\"nodes\": \"hours\"", "*effects*25 items*")]
    [InlineData("\"values\": [99]", "\"values\": [99, 3]", "*axis.values*ascending*")]
    [InlineData("\"refund\"]", "\"late\"]", "*words*repeats*")]
    public void Damage_is_named(string sound, string damaged, string message) =>
        Fails.With<InvalidDataException>(() => TableModel.FromJson(Example.Replace(sound, damaged, StringComparison.Ordinal)), message);

    [Fact]
    public void Declared_missing_values_alone_need_the_version_that_older_readers_refuse() =>
        Quick.WithMissingValues("age", 45).Fit(Customers(100), "churn").Model.ToJson().Should().Contain("\"version\": 2,");
}
