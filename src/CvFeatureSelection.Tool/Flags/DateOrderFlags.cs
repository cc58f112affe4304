using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary>The flags that say how the rows to be scored write dates such as 03/04/2024.</summary>
internal sealed class DateOrderFlags(Subcommand command)
{
    private readonly Option<string[]> dayFirst = Declare(command, "--day-first", "31/12/2024");
    private readonly Option<string[]> monthFirst = Declare(command, "--month-first", "12/31/2024");

    public Option[] All => [dayFirst, monthFirst];

    public FeatureTable Apply(ModelColumns columns, ParseResult args)
    {
        string[] Named(Option<string[]> flag) => args.GetValue(flag) switch
        {
            _ when !args.Has(flag) => [],
            null or [] => [.. columns.Dates],
            var lists => columns.NamesOf(lists, flag.Name),
        };
        string[] dayFirstColumns = Named(dayFirst), monthFirstColumns = Named(monthFirst);
        if (dayFirstColumns.Intersect(monthFirstColumns).FirstOrDefault() is { } both)
        {
            throw new InputException($"{dayFirst.Name} and {monthFirst.Name} cannot both apply to {Phrases.Quote(both)}.");
        }

        return columns.Table.WithDayFirstDates(dayFirstColumns).WithMonthFirstDates(monthFirstColumns);
    }

    private static Option<string[]> Declare(Subcommand command, string name, string example)
    {
        var flag = command.Flag<string[]>($"{name} columns", $"Dates are like {example}: in these columns, or without any in all.");
        flag.Arity = ArgumentArity.ZeroOrMore;
        return flag;
    }
}
