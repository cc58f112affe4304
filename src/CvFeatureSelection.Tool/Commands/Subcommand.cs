using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary>A command that declares its flags when it is built, and reads them when it is run.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    public abstract void Run(ParseResult args, Terminal terminal, CancellationToken cancellation);

    public Argument<string> File(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        Add(argument);
        return argument;
    }

    /// <param name="usage">The flag, and after a space the name of its value in the help.</param>
    /// <param name="description">What the help says.</param>
    /// <param name="alias">Another name for the flag.</param>
    public Option<T> Flag<T>(string usage, string description, string? alias = null)
    {
        string[] words = usage.Split(' ', 2);
        var option =
            new Option<T>(words[0], alias is null ? [] : [alias]) { Description = description, HelpName = words.ElementAtOrDefault(1) };
        Add(option);
        return option;
    }

    /// <summary>A flag whose value <paramref name="parse"/> reads. Where that gives null, the error says what was expected.</summary>
    public Option<T?> Flag<T>(string usage, string description, string expected, Func<string, T?> parse)
    {
        var option = Flag<T?>(usage, description);
        option.Arity = ArgumentArity.ExactlyOne;
        option.CustomParser = result =>
        {
            var value = parse(result.Tokens[0].Value);
            if (value is null)
            {
                result.AddError($"{option.Name} must be {expected}, not {Phrases.Quote(result.Tokens[0].Value)}.");
            }

            return value;
        };
        return option;
    }

    public Option<int?> Integer(string usage, string description, int least, int most = int.MaxValue) => Flag<int?>(
        usage,
        description,
        most == int.MaxValue ? $"a whole number of {least} or more" : $"a whole number from {least} to {most}",
        text => int.TryParse(text, out int value) && value >= least && value <= most ? value : null);

    public Option<string?> Choice(string name, string description, params string[] choices) => Flag(
        $"{name} {string.Join('|', choices)}",
        description,
        $"one of {string.Join(", ", choices)}",
        text => Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)));
}
