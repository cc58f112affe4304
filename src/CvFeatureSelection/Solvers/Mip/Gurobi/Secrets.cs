using System.Text.RegularExpressions;

namespace CvFeatureSelection;

/// <summary>Keeps the credentials among Gurobi's parameters out of its log and its errors.</summary>
internal sealed partial class Secrets(IDictionary<string, string> parameters)
{
    private const string Kinds = "(Secret|SecretKey|Password|AccessID|LicenseID|AuthToken|WLSToken|ISVKey)", Mask = "***";

    // Longest first, in case one holds another.
    private readonly string[] values =
    [
        .. parameters.Where(parameter => parameter.Value.Length > 0 && Name().IsMatch(parameter.Key))
            .Select(parameter => parameter.Value).OrderByDescending(value => value.Length),
    ];

    /// <summary>Masks the values that were given, and any that Gurobi echoes from a licence file or a lent environment.</summary>
    public string Hide(string text) =>
        Echo().Replace(values.Aggregate(text, (rest, value) => rest.Replace(value, Mask, StringComparison.Ordinal)), Mask);

    [GeneratedRegex(Kinds, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Name();

    /// <summary>The value in "Set parameter WLSSecret to value …", or in a line of the table of non-default parameters.</summary>
    [GeneratedRegex($@"(?<={Kinds}( to value | *= *| {{2,}}))[^\r\n]+")]
    private static partial Regex Echo();
}
