using System.Text.Json;
using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool.Tests.Released;

/// <summary>Scripts that read the JSON of release 0.1.0 keep working: a key may be added, but none may go or change its meaning.</summary>
public class JsonKeyTests : CommandTest
{
    private const double Tolerance = 1e-6;

    [Theory]
    [InlineData("fit-cv-svm.json", "fit", "--fold-column fold --max-features 2 --alternatives 2 --best-of-each-size --effects")]
    [InlineData("fit-l1-svm.json", "fit", "--fold-column fold --method l1-svm --c 0.1")]
    [InlineData("fit-lr-bic.json", "fit", "--ignore fold --method lr-bic")]
    [InlineData("compare.json", "compare", "--ignore fold,x1,x3,x5,x6 --methods cv-svm,lr-aic --outer-folds 3 --seed 2")]
    public void Every_released_key_has_its_released_value(string file, string command, string flags)
    {
        var released = JsonNode.Parse(ReleasedFile.Text(file));

        var printed = Run([command, Save(Clean), "--json", .. flags.Split(' ')]).Json;

        ShouldKeep(released, printed, path: "$");
    }

    [Theory]
    [InlineData("notes")]
    [InlineData("warnings")]
    public void Messages_of_fit_are_plain_strings(string key)
    {
        string text = Lines((line, number) => number == 1 ? $"constant,empty,{line}" : $"1,,{line}");

        var messages = Fit(text).Json[key].AsArray();

        messages.Should().NotBeEmpty().And.OnlyContain(message => message.GetValueKind() == JsonValueKind.String);
    }

    private static void ShouldKeep(JsonNode released, JsonNode printed, string path)
    {
        KindOf(printed).Should().Be(KindOf(released), path);

        // A time varies, and the wording of messages is for people.
        if (path.Split('.')[^1] is "seconds" or "notes" or "warnings")
        {
            return;
        }

        switch (KindOf(released))
        {
            case JsonValueKind.Object:
                foreach (var (key, value) in released.AsObject())
                {
                    printed.AsObject().ContainsKey(key).Should().BeTrue($"{path}.{key} is released");
                    ShouldKeep(value, printed[key], $"{path}.{key}");
                }

                break;
            case JsonValueKind.Array:
                printed.AsArray().Count.Should().Be(released.AsArray().Count, path);
                foreach (var (index, item) in released.AsArray().Index())
                {
                    ShouldKeep(item, printed[index], $"{path}[{index}]");
                }

                break;
            case JsonValueKind.Number:
                ((double)printed).Should().BeApproximately((double)released, Tolerance, path);
                break;
            case JsonValueKind.String:
                ((string)printed).Should().Be((string)released, path);
                break;
        }
    }

    private static JsonValueKind KindOf(JsonNode node) => node?.GetValueKind() ?? JsonValueKind.Null;
}
