using System.Text.Json;
using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool.Tests.Released;

/// <summary>Scripts that read the JSON of release 0.1.0 keep working: a key may be added, but none may go or change its meaning.</summary>
public class JsonKeyTests : CommandTest
{
    [Theory]
    [InlineData("fit-cv-svm.json", "fit", "--fold-column fold --max-features 2 --alternatives 2 --best-of-each-size --effects")]
    [InlineData("fit-l1-svm.json", "fit", "--fold-column fold --method l1-svm --c 0.1")]
    [InlineData("fit-lr-bic.json", "fit", "--ignore fold --method lr-bic")]
    [InlineData("compare.json", "compare", "--ignore fold,x1,x3,x5,x6 --methods cv-svm,lr-aic --outer-folds 3 --seed 2")]
    public void Every_released_key_has_its_released_value(string file, string command, string flags)
    {
        var released = JsonNode.Parse(ReleasedFile.Text(file));

        var printed = Run([command, Save(Clean), "--json", .. flags.Split(' ')]).Json;

        ReleasedJson.ShouldKeep(released, printed);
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
}
