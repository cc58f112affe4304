using System.Text.RegularExpressions;

namespace CvFeatureSelection.Tool;

/// <summary>The library's messages name its options as cures. The command's user needs the flags.</summary>
internal static partial class FlagWording
{
    public static string Of(SelectionWarning warning) => warning.Kind == WarningKind.AmbiguousDates
        ? Option().Replace(warning.Message, "--day-first or --month-first")
        : Of(warning.Message);

    /// <summary>The message of an error, without the name of the library's parameter.</summary>
    public static string Of(Exception error) => Of(ParameterName().Replace(error.Message, ""));

    private static string Of(string message) => Option().Replace(message, match => match.Groups["name"].Value switch
    {
        "WithTreatment" => "--categorical, --numeric, --day-first or --month-first",
        "WithBaseRateCut" => "--base-rate-cut",
        "WithCut" => "cvfs predict --cut",
        "WithTask" => "--task",
        "WithPositiveLabel" => "--positive",
        "WithBalancedClassWeights" => "--balanced",
        "WithStandardization" => "--standardize",
        "WithTimeLimit" => "--time-limit",
        "WithMaxColumns" => "--max-columns",
        "WithMaxFeatures" => "--max-features",
        "WithFolds" => "--folds",
        "WithRepeats" => "--repeats",
        "WithStraightModel" => "--straight",
        "WithInteractions" => "--interactions",
        "TableSelector" => "cvfs select",
        _ => match.Value,
    });

    [GeneratedRegex(@" \(Parameter '\w+'\)(\s+Actual value was .*)?$")]
    private static partial Regex ParameterName();

    // Users' names stand in quotes, so a word after a quote is theirs.
    [GeneratedRegex(@"(the model's )?(?<![\w'])(?<name>With[A-Z]\w+|TableSelector)(\(\))?(?![\w'])")]
    private static partial Regex Option();
}
