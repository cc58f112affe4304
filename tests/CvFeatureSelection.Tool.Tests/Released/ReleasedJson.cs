using System.Text.Json;
using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool.Tests.Released;

/// <summary>Holds JSON to what a release wrote: a key may be added, but none may go or change its value.</summary>
internal static class ReleasedJson
{
    private const double Tolerance = 1e-6, RelativeTolerance = 1e-9;

    // The calibration of many classes stops on its loss, so the release's own coefficients differ by 2e-5 between vector widths.
    private const double SoftmaxTolerance = 1e-3;

    public static void ShouldKeep(JsonNode released, JsonNode printed, string path = "$")
    {
        KindOf(printed).Should().Be(KindOf(released), path);

        // A time varies, and the wording of messages is for people.
        string name = path.Split('.')[^1];
        bool isWording = name is "notes" or "message" or "certificate" || (name == "warnings" && !HasObjects(released));
        if (name == "seconds" || isWording)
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
                bool isOfSoftmax = path.Split('.') is [_, "calibration" or "probability", [.., ']']];
                double tolerance = Math.Max(isOfSoftmax ? SoftmaxTolerance : Tolerance, RelativeTolerance * Math.Abs((double)released));
                ((double)printed).Should().BeApproximately((double)released, tolerance, path);
                break;
            case JsonValueKind.String:
                ((string)printed).Should().Be((string)released, path);
                break;
        }
    }

    private static bool HasObjects(JsonNode list) => list.AsArray().OfType<JsonObject>().Any();

    private static JsonValueKind KindOf(JsonNode node) => node?.GetValueKind() ?? JsonValueKind.Null;
}
