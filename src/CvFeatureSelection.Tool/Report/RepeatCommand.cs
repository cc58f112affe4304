using System.CommandLine;
using System.CommandLine.Parsing;

namespace CvFeatureSelection.Tool;

/// <summary>The command that repeats a run, to be pasted into a POSIX shell.</summary>
internal static class RepeatCommand
{
    /// <summary>The command as it was given, with the seed spelled out and without Gurobi's parameters, which may be secrets.</summary>
    public static string Of(ParseResult args, Option<int?> seed)
    {
        var given = args.CommandResult.Children.ToList();
        var files = given.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token => Quote(token.Value));
        var flags = given.OfType<OptionResult>().Where(flag => !flag.Implicit).SelectMany(Spell);
        string[] defaultSeed = args.Has(seed) ? [] : [$"{seed.Name} 0"];
        return string.Join(' ', ["cvfs", args.CommandResult.Command.Name, .. files, .. flags, .. defaultSeed]);
    }

    private static IEnumerable<string> Spell(OptionResult flag)
    {
        string name = flag.Option.Name;
        var values = flag.Tokens.Select(token => name == RunFlags.GurobiParameter ? $"{token.Value.Split('=')[0]}=..." : token.Value);
        return values.Select(value => $"{name}{(value.StartsWith('-') ? '=' : ' ')}{Quote(value)}").DefaultIfEmpty(name);
    }

    private static string Quote(string word)
    {
        bool isPlain = word != "" && word.All(letter => char.IsLetterOrDigit(letter) || "-_.,/=+:".Contains(letter));
        return isPlain ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }
}
