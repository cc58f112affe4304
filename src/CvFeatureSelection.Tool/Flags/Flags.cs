using System.CommandLine;
using System.Globalization;

namespace CvFeatureSelection.Tool;

/// <summary>Reading flags, and applying those that were given, so that every default is the library's own.</summary>
internal static class Flags
{
    public static bool Has(this ParseResult args, Option flag) => args.GetResult(flag) is { Implicit: false };

    /// <summary>Null if the flag is absent, where <c>GetValue</c> gives an empty array.</summary>
    public static T[]? GetList<T>(this ParseResult args, Option<T[]?> flag) => args.Has(flag) ? args.GetValue(flag) : null;

    /// <summary>Refuses the first of these flags that was given.</summary>
    public static void Forbid(this ParseResult args, string reason, params IEnumerable<Option> flags)
    {
        if (flags.FirstOrDefault(args.Has) is { } flag)
        {
            throw new InputException($"{flag.Name} {reason}.");
        }
    }

    /// <summary>Says which of these flags were given in vain.</summary>
    public static void NoteUnused(this ParseResult args, Terminal terminal, string reason, params IEnumerable<Option> flags)
    {
        foreach (var flag in flags.Where(args.Has))
        {
            terminal.Note($"{flag.Name} has no effect {reason}.");
        }
    }

    public static T If<T>(this T target, bool given, Func<T, T> apply) => given ? apply(target) : target;

    public static T If<T, TValue>(this T target, TValue? value, Func<T, TValue, T> apply)
        where TValue : struct => value is { } given ? apply(target, given) : target;

    public static T If<T, TValue>(this T target, TValue? value, Func<T, TValue, T> apply)
        where TValue : class => value is null ? target : apply(target, value);

    /// <summary>A finite number of 0 or more, or null. A comma is refused, where the default parser would read 0,5 as 5.</summary>
    public static double? Amount(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && value >= 0 && double.IsFinite(value) ? value : null;
    }

    public static double? Positive(string text) => Amount(text) is > 0 and double value ? value : null;

    public static double[]? Grid(string text) => ListOf<double>(text, item => Positive(item));

    /// <summary>Seconds, or <c>none</c> for no limit.</summary>
    public static TimeSpan? Duration(string text) => (text, Amount(text)) switch
    {
        ("none", _) or (_, > int.MaxValue) => Timeout.InfiniteTimeSpan,
        (_, { } seconds) => TimeSpan.FromSeconds(seconds),
        _ => null,
    };

    /// <summary>The items between commas, or null if <paramref name="parse"/> gives null for any.</summary>
    public static T[]? ListOf<T>(string text, Func<string, object?> parse)
    {
        object?[] items = [.. text.Split(',').Select(parse)];
        return items.All(item => item is T) ? [.. items.Cast<T>()] : null;
    }

    /// <summary>The column and the cost of an entry such as <c>age=2.5</c>.</summary>
    public static (string Column, double Cost) Cost(string entry, string flag)
    {
        int split = entry.LastIndexOf('=');
        if (split <= 0 || Amount(entry[(split + 1)..]) is not { } cost)
        {
            throw new InputException($"{flag} must be a column and a number, such as age=2.5, not {Phrases.Quote(entry)}.");
        }

        return (entry[..split], cost);
    }
}
