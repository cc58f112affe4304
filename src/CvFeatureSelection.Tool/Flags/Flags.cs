using System.CommandLine;
using System.Globalization;

namespace CvFeatureSelection.Tool.Commands;

/// <summary>Reading flags, and applying those that were given, so that every default is the library's own.</summary>
internal static class Flags
{
    public static bool Has(this ParseResult args, Option flag) => args.GetResult(flag) is { Implicit: false };

    /// <summary>Null if the flag is absent, where <c>GetValue</c> gives an empty array.</summary>
    public static T[]? GetList<T>(this ParseResult args, Option<T[]?> flag) => args.Has(flag) ? args.GetValue(flag) : null;

    /// <summary>Refuses flags that would have no effect.</summary>
    public static void Forbid(this ParseResult args, string reason, params IEnumerable<Option> flags)
    {
        if (flags.FirstOrDefault(args.Has) is { } flag)
        {
            throw new InputException($"{flag.Name} {reason}.");
        }
    }

    public static T If<T>(this T target, bool given, Func<T, T> apply) => given ? apply(target) : target;

    public static T If<T, TValue>(this T target, TValue? value, Func<T, TValue, T> apply)
        where TValue : struct => value is { } given ? apply(target, given) : target;

    public static T If<T, TValue>(this T target, TValue? value, Func<T, TValue, T> apply)
        where TValue : class => value is null ? target : apply(target, value);

    /// <summary>A finite number of 0 or more, or null. A comma is refused, where the default parser would read 0,5 as 5.</summary>
    public static double? Amount(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= 0 && double.IsFinite(value)
            ? value
            : null;

    public static double? Positive(string text) => Amount(text) is > 0 and double value ? value : null;

    public static double[]? Grid(string text) => ListOf<double>(text, item => Positive(item));

    /// <summary>The items between commas, or null if <paramref name="parse"/> gives null for any.</summary>
    public static T[]? ListOf<T>(string text, Func<string, object?> parse) =>
        text.Split(',').Select(parse).ToArray() is var items && items.All(item => item is T) ? [.. items.Cast<T>()] : null;
}
