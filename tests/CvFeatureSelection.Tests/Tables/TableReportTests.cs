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
}
