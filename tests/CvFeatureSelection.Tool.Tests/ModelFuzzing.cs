using System.Text;
using System.Text.Json.Nodes;
using CvFeatureSelection.Files.Tests;

namespace CvFeatureSelection.Tool.Tests;

/// <summary>Whatever is done to a saved model, <c>predict</c> either scores the rows or says in plain words what is wrong.</summary>
public class ModelFuzzing : CommandTest
{
    private static readonly string[] Values =
        ["null", "true", "0", "-1", "0.5", "1e308", "-1e308", "1e-320", "2147483648", "\"\"", "\"age\"", "[]", "[[]]", "[null]", "{}"];

    [Theory]
    [InlineData("churn", "select --no-estimate --require noise")]
    [InlineData("tier", "select --no-estimate")]
    [InlineData("spend", "select --no-estimate")]
    [InlineData("churn", "fit --ignore noise")]
    [InlineData("tier", "fit --ignore noise --method cv-multiclass")]
    [InlineData("spend", "fit --ignore noise --method cv-regression")]
    public void Damaged_model_predicts_or_gives_a_clear_error(string label, string command)
    {
        string text = Customers.Csv(label);
        Run([.. command.Split(' '), Save(text), "--label", label, "--out", PathOf("whole.json")]).Succeeded();
        string json = File.ReadAllText(PathOf("whole.json"));
        string rows = Save(string.Join('\n', text.Split('\n')[..5]), "new.csv");
        int trials = Mutator.Trials(250);
        int refused = 0;
        for (int seed = 0; seed < trials; seed++)
        {
            var random = new Random(seed);
            byte[] damaged = seed % 3 == 0 ? Mutator.Mutate(Encoding.UTF8.GetBytes(json), random) : WithOneValueChanged(json, random);

            var outcome = Run("predict", Save(damaged, "model.json"), rows);

            bool isScored = outcome.Code == 0 && outcome.Output.Count(letter => letter == '\n') >= 5 && !outcome.Output.Contains("NaN");
            bool isRefused = outcome.Code == 2 && !outcome.Error.Contains("Exception") && !outcome.Error.Contains("System.");
            Assert.True(isScored || isRefused, $"Seed {seed}: {outcome.Error}{outcome.Output}");
            refused += isRefused ? 1 : 0;
        }

        refused.Should().BeInRange(1, trials - 1, "the damage should reach both outcomes");
    }

    /// <summary>Keeps the JSON valid, so that the damage gets past its parser.</summary>
    private static byte[] WithOneValueChanged(string json, Random random)
    {
        var root = JsonNode.Parse(json);
        JsonNode[] nodes = [.. Descendants(root)];
        var node = nodes[random.Next(nodes.Length)];
        switch (random.Next(5), node.Parent)
        {
            case (0, JsonArray array):
                array.Remove(node);
                break;
            case (0, JsonObject fields):
                fields.Remove(node.GetPropertyName());
                break;
            case (1, JsonArray array):
                array.Add(node.DeepClone());
                break;
            case (2, _):
                node.ReplaceWith(nodes[random.Next(nodes.Length)].DeepClone());
                break;
            default:
                node.ReplaceWith(JsonNode.Parse(Values[random.Next(Values.Length)]));
                break;
        }

        return Encoding.UTF8.GetBytes(root.ToJsonString());
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node)
    {
        var children = node is JsonObject fields ? fields.Select(field => field.Value) : node as JsonArray ?? [];
        return children.OfType<JsonNode>().SelectMany(child => Descendants(child).Prepend(child));
    }
}
