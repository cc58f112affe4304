namespace CvFeatureSelection.Tests.Tables;

public class TableReportTests
{
    private static readonly FeatureTable Table = Made.Customers(200);
    private static readonly TableSelectionResult Result = Made.Quick.Fit(Table, "churn");

    [Fact]
    public void Report_is_the_same_in_every_culture()
    {
        string german = Cultures.In("de-DE", () => Result.ToHtml("<customers>"));

        german.Should().Be(Cultures.In("en-US", () => Result.ToHtml("<customers>")));
        german.Should().StartWith("<!DOCTYPE html>").And.Contain("Columns that predict churn").And.Contain("&lt;customers&gt;");
    }

    [Fact]
    public void Saved_report_names_methods_and_no_flags()
    {
        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        var sensitivity = Made.Quick.AnalyzeSensitivity(Table, Result, Timeout.InfiniteTimeSpan);

        Result.SaveReport(path, sensitivity: sensitivity);

        string page = File.ReadAllText(path);
        File.Delete(path);
        page.Should().Contain("What fewer columns would cost").And.NotContain("<code>--").And.NotContain("<pre>");
    }

    /// <summary>Six labels of 7 letters would all but touch in a plot of under 300 pixels.</summary>
    [Fact]
    public void Long_labels_of_ticks_do_not_touch()
    {
        string chart = new Chart(new("x", 100_000, 620_000), new("y", -400_000, -390_000), width: 380, height: 300).ToHtml("").ToString();

        chart.Should().ContainAll(">100,000<", ">300,000<", ">500,000<").And.NotContain(">200,000<");
    }
}
