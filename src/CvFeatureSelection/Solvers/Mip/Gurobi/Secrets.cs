using System.Text.RegularExpressions;

namespace CvFeatureSelection;

/// <summary>Keeps the credentials among Gurobi's parameters out of its log and its errors, and leaves all else as it is.</summary>
internal sealed partial class Secrets(IDictionary<string, string> parameters)
{
    private const string Mask = "***";

    // A credential is known by how its name ends: WLSToken is one, but WLSTokenDuration and TokenServer are not.
    private static readonly string[] NameEndings = ["SECRET", "SECRETKEY", "PASSWORD", "ACCESSID", "LICENSEID", "TOKEN", "ISVKEY"];

    // Longest first, in case one holds another.
    private readonly string[] values =
    [
        .. parameters.Where(parameter => IsSecret(parameter.Key) && parameter.Value.Length > 0)
            .Select(parameter => parameter.Value)
            .OrderByDescending(value => value.Length),
    ];

    /// <summary>Masks the values that were given, and any that Gurobi echoes from a licence file or a lent environment.</summary>
    public string Hide(string text)
    {
        foreach (string value in values)
        {
            text = HideValue(text, value);
        }

        return Line().Replace(text, line => HideEcho(line.Value));
    }

    private static bool IsSecret(string name)
    {
        string normalized = ParameterNames.Normalize(name);
        return NameEndings.Any(ending => normalized.EndsWith(ending, StringComparison.Ordinal));
    }

    /// <summary>A secret of digits alone, such as a licence ID, is masked only as a whole number: the log is full of digits.</summary>
    private static string HideValue(string text, string value) => value.All(char.IsAsciiDigit)
        ? Number().Replace(text, number => number.Value == value ? Mask : number.Value)
        : text.Replace(value, Mask, StringComparison.Ordinal);

    /// <summary>Masks the rest of a line from where it gives a secret parameter's value.</summary>
    private static string HideEcho(string line)
    {
        var echo = NameBeforeValue().Matches(line).FirstOrDefault(match => IsSecret(match.Groups["name"].Value));
        return echo is null ? line : line[..(echo.Index + echo.Length)] + Mask;
    }

    [GeneratedRegex(@"[^\r\n]+")]
    private static partial Regex Line();

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number();

    /// <summary>As in "Set parameter WLSSecret to value …", "WLSSecret=…", or a line of the table of non-default parameters.</summary>
    [GeneratedRegex(@"\b(?<name>\w+)( to value | *= *| {2,})(?=.)")]
    private static partial Regex NameBeforeValue();
}
