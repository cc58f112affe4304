using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool.Tests;

public class InteractionTests : CommandTest
{
    /// <summary>A dose cures if it is high for the first drug, or low for the second.</summary>
    public static string Csv(string drug = "first")
    {
        var random = new Random(0);
        var rows = Enumerable.Range(0, 120).Select(row =>
        {
            int dose = random.Next(100);
            bool isFirst = row % 2 == 0;
            return $"{dose},{(isFirst ? drug : "second")},{random.Next(100)},{((dose >= 50) == isFirst ? "yes" : "no")}";
        });
        return $"dose,drug,noise,cured\n{string.Join('\n', rows)}\n";
    }

    [Fact]
    public void Warning_names_the_columns_and_the_flag_unless_the_check_is_off()
    {
        string[] command = ["select", Save(Csv()), "--label", "cured", "--json", "--no-estimate"];

        var json = Run(command).Json;
        var without = Run([.. command, "--no-interaction-check"]).Json;

        var warning = json["warnings"].AsArray().Single(one => (string)one["kind"] == "Interactions");
        Names(warning["columns"]).Should().Equal("dose", "drug");
        ((string)warning["message"]).Should().Contain("--interactions").And.NotContain("WithInteractions");
        ((string)json["status"], (string)json["interactions"]["outcome"]).Should().Be(("Optimal", "found"));
        without["interactions"].Should().BeNull();
        without["warnings"].AsArray().Should().NotContain(one => (string)one["kind"] == "Interactions");
    }

    [Fact]
    public void Flag_adds_the_term_without_a_proof_and_says_what_the_saved_model_holds()
    {
        string model = PathOf("model.json");

        var json = Run("select", Save(Csv()), "--label", "cured", "--interactions", "--json", "--out", model).Json;

        Names(json["selectedColumns"]).Should().Equal("dose", "drug");
        ((string)json["status"], (string)json["additive"]["status"]).Should().Be(("Unproven", "Optimal"));
        ((double)json["estimate"]["selected"]["auc"]["mean"]).Should().BeGreaterThan(0.95);
        ((double)json["estimate"]["additive"]["auc"]["mean"]).Should().BeLessThan(0.7);
        Names(json["notes"]).Should().ContainSingle(note => note.Contains("landmarks") && note.Contains("training rows"));

        var scored = Run("predict", model, Save("drug,dose\nfirst,80\nsecond,80\nsecond,20\n", "new.csv"));
        scored.Succeeded().Output.Should().Match("*1,yes,*2,no,*3,yes,*");
    }

    private static IEnumerable<string> Names(JsonNode list) => list.AsArray().Select(name => (string)name);
}
