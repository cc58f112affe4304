using CvFeatureSelection.Audit;

namespace CvFeatureSelection.Tests.Search;

/// <summary>The first seeds of the audit, at each of its scales.</summary>
public class AuditTests
{
    [Theory]
    [InlineData("Small", 400)]
    [InlineData("Tall", 40)]
    [InlineData("Large", 12)]
    public void Every_claim_of_the_search_holds_against_the_oracle(string scale, int count)
    {
        AuditReport[] reports = [.. Enumerable.Range(0, count).Select(seed => Auditor.Audit(seed, Enum.Parse<Scale>(scale)))];
        long Total(string name) => reports.Sum(report => report.Counts.GetValueOrDefault(name));

        reports.Where(report => report.Fault is not null).Select(report => $"{report.Fault} {report.Description}").Should().BeEmpty();
        Total("ended Optimal").Should().BeGreaterThan(count * 3 / 4, "giving up would pass without showing anything");
        string[] reached = ["runs stopped", "runs out of work", "runs from a checkpoint", "runs with a gap tolerance", "nodes taken back"];
        reached.Where(name => Total(name) == 0).Should().BeEmpty();
        string[] decided = ["inputs proven needed", "inputs replaceable", "close cutoffs ruled out", "close cutoffs met"];
        decided.Where(name => Total(name) == 0).Should().BeEmpty();
        Total("bounds checked").Should().BeGreaterThan(count);
    }

    [Fact]
    public void Search_that_is_stopped_after_a_wanted_subset_was_scored_in_doubt_goes_on_to_no_proof()
    {
        // Eight rows at a gamma of 3e23. The true losses are near 6e-20, and 31 digits give 3e-7.
        var report = Auditor.Audit(seed: 99662);

        report.Fault.Should().BeNull();
        report.Counts.Should().Contain("runs stopped", 1).And.ContainKey("ended NumericalTrouble");
    }
}
