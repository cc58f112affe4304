namespace CvFeatureSelection.Tool.Tests;

public class VerdictTests : CommandTest
{
    private string[] Select => ["select", Save(Csv()), "--label", "y", "--no-estimate", "--no-interaction-check", "--straight"];

    [Fact]
    public void Json_has_a_verdict_for_each_column_only_on_request()
    {
        var json = Run([.. Select, "--json", "--verdicts", "--compact"]).Json;

        var verdicts = json["verdicts"].AsArray().ToDictionary(one => (string)one["name"]);
        verdicts.Values.Select(one => (string)one["verdict"]).Should().BeEquivalentTo("screened", "needed", "replaceable", "redundant");
        ((bool)verdicts["<dose>"]["proven"], (double)verdicts["<dose>"]["frequency"], (int)json["resamples"]).Should().Be((true, 1, 50));
        ((double)verdicts["<dose>"]["pValue"]).Should().BeLessThan(1e-6);
        verdicts["id"]["pValue"].Should().BeNull();
        verdicts.Values.SelectMany(one => one["standIns"].AsArray().GetValues<string>())
            .Should().ContainSingle().Which.Should().EndWith("arm");
        Run([.. Select, "--json"]).Json["verdicts"].AsArray().Should().BeEmpty();
        Run([.. Select, "--json", "--auto", "--no-verdicts"]).Json["verdicts"].AsArray().Should().BeEmpty();
    }

    [Fact]
    public void Terminal_and_report_lead_with_the_verdicts_and_say_what_they_do_not_mean()
    {
        string output = Run([.. Select, "--auto", "--report", PathOf("report.html")]).Succeeded().Output;

        string page = File.ReadAllText(PathOf("report.html"));
        output.Should().Contain("needed (proven)").And.Contain("replaceable by").And.Contain("not cause").And.Contain("50 resamples");
        page[page.IndexOf("<h2>", StringComparison.Ordinal)..].Should().StartWith("<h2>The verdict on each column");
        page.Should().Contain("proven: no allowed set replaces it").And.Contain("matter only together").And.NotContain("<dose>");
    }

    [Fact]
    public void Flags_that_contradict_each_other_are_refused()
    {
        Run([.. Select, "--verdicts", "--no-verdicts"]).ShouldBeRefused("cannot be combined with --verdicts");
        Run("select", Save(Csv()), "--label", "y", "--confirmed-only", "--interactions")
            .ShouldBeRefused("--confirmed-only cannot be combined with --interactions");
    }

    /// <summary>The label is made of a dose and of a length that two columns measure alike.</summary>
    private static string Csv()
    {
        var random = new Random(2);
        var rows = Enumerable.Range(1, 150).Select(id =>
        {
            int dose = random.Next(1000), length = random.Next(1000);
            return $"{id},{dose},{length + random.Next(20)},{length + random.Next(20)},{dose + length + random.Next(1000)}";
        });
        return $"id,<dose>,left arm,right arm,y\n{string.Join('\n', rows)}\n";
    }
}
