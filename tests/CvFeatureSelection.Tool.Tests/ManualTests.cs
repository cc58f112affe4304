namespace CvFeatureSelection.Tool.Tests;

public class ManualTests : CommandTest
{
    [Fact]
    public void Guide_shows_what_select_prints()
    {
        string customers = Repository.PathOf("samples/data/customers.csv");

        var outcome = Run("select", customers, "--label", "Churn", "--auto", "--time-limit", "none");

        string printed = outcome.Succeeded().Output.Trim().ReplaceLineEndings("\n");
        string guide = File.ReadAllText(Repository.PathOf("docs/guide/results.md")).ReplaceLineEndings("\n");
        guide.Should().Contain($"```text\n{printed}\n```");
    }
}
