using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary>The flags of <c>select</c> that say what the label is, and how each other column is to be read and used.</summary>
internal sealed class ColumnFlags(Subcommand command)
{
    private readonly Option<string?> label = command.Flag<string?>("--label column", DataFlags.LabelHelp);
    private readonly Option<string?> task =
        command.Choice("--task", "What kind of label it is. [default: detected]", "binary", "multiclass", "regression");
    private readonly Option<string?> positive =
        command.Flag<string?>("--positive label", "The positive class of two. [default: the greater]");
    private readonly Option<string[]> ignore =
        command.Flag<string[]>("--ignore columns", "Never select these, such as id,date.", alias: "--exclude");
    private readonly Option<string[]> require = command.Flag<string[]>("--require columns", "Always select these.");
    private readonly Option<string[]> categorical = command.Flag<string[]>("--categorical columns", "Read these as categories.");
    private readonly Option<string[]> numeric =
        command.Flag<string[]>("--numeric columns", "Read these as numbers; other cells are missing.");
    private readonly Option<string[]> dayFirst = command.Flag<string[]>("--day-first columns", "Read these as dates, such as 31/12/2024.");
    private readonly Option<string[]> monthFirst =
        command.Flag<string[]>("--month-first columns", "Read these as dates, such as 12/31/2024.");
    private readonly Option<string[]> words = command.Flag<string[]>("--words columns", "Read these as free text or lists of tags.");
    private readonly Option<string[]> missing =
        command.Flag<string[]>("--missing column=number", "A number that stands for a missing value, such as Income=-999.");
    private readonly Option<string[]> increasing =
        command.Flag<string[]>("--increasing columns", "With --auto, a greater value never lowers the prediction.");
    private readonly Option<string[]> decreasing =
        command.Flag<string[]>("--decreasing columns", "With --auto, a greater value never raises the prediction.");
    private readonly Option<string?> weight = command.Flag<string?>("--weight-column column", "The column of row weights.");
    private readonly Option<string?> group = command.Flag<string?>("--group-column column", "Rows that agree here stay in one fold.");
    private readonly Option<string?> time = command.Flag<string?>("--time-column column", "Train every fold on earlier rows only.");
    private readonly Option<string?> fold = command.Flag<string?>("--fold-column column", "The column that gives each row's fold.");

    public string[] NamesOfLabel(ParseResult args) => ColumnLookup.NamesOfLabel(args.GetValue(label));

    public CellColumn Label(ParseResult args, CellTable table) => table.GetLabel(args.GetValue(label));

    public CellColumn[] Ignored(ParseResult args, CellTable table) => table.GetAll(args.GetValue(ignore) ?? [], ignore.Name);

    public TableSelector Apply(TableSelector selector, ParseResult args, CellTable table)
    {
        string? One(Option<string?> flag) => args.GetValue(flag) is { } name ? table.Get(name, flag.Name).Name : null;
        string[] All(Option<string[]> flag) => [.. table.GetAll(args.GetValue(flag) ?? [], flag.Name).Select(column => column.Name)];

        // A file may declare that numbers are codes.
        var labelColumn = Label(args, table);
        string?[] claimed = [labelColumn.Name, One(weight), One(group), One(time), One(fold), .. All(ignore), .. All(numeric)];
        var declared = table.Columns.Where(column => HoldsDeclaredCodes(column, table) && !claimed.Contains(column.Name));
        selector = Treat(selector, All(categorical).Union(declared.Select(column => column.Name)), ColumnTreatment.Categories);
        selector = Treat(selector, All(numeric), ColumnTreatment.Number);
        selector = Treat(selector, All(dayFirst), ColumnTreatment.DayFirstDate);
        selector = Treat(selector, All(monthFirst), ColumnTreatment.MonthFirstDate);
        selector = Treat(selector, All(words), ColumnTreatment.Words);
        foreach (var (column, codes) in (args.GetValue(missing) ?? []).Select(MissingEntry))
        {
            selector = selector.WithMissingValues(table.Get(column, missing.Name).Name, codes);
        }

        return selector
            .WithIncreasing(All(increasing))
            .WithDecreasing(All(decreasing))
            .If(HoldsDeclaredCodes(labelColumn, table), s => s.WithTask(TableTask.Multiclass))
            .If(args.GetValue(task), (s, name) => s.WithTask(Enum.Parse<TableTask>(name, ignoreCase: true)))
            .If(args.GetValue(positive), (s, name) => s.WithPositiveLabel(name))
            .WithExcludedColumns(All(ignore))
            .WithRequiredColumns(All(require))
            .If(One(weight), (s, name) => s.WithWeightColumn(name))
            .If(One(group), (s, name) => s.WithGroupColumn(name))
            .If(One(time), (s, name) => s.WithTimeColumn(name))
            .If(One(fold), (s, name) => s.WithFoldColumn(name));
    }

    /// <summary>Reads "column=number", or "column=number,number". The name may hold an equals sign.</summary>
    private (string Column, double[] Codes) MissingEntry(string entry)
    {
        int split = entry.LastIndexOf('=');
        double?[] codes = [.. entry[(split + 1)..].Split(',').Select(code => NumberText.ParsePlain(code))];
        return split > 0 && !codes.Contains(null)
            ? (entry[..split], [.. codes.OfType<double>()])
            : throw new InputException($"{missing.Name} takes column=number, such as Income=-999, but got {Phrases.Quote(entry)}.");
    }

    private static TableSelector Treat(TableSelector selector, IEnumerable<string> columns, ColumnTreatment treatment) =>
        columns.Aggregate(selector, (s, column) => s.WithTreatment(column, treatment));

    /// <summary>Two values act alike as numbers and as categories, so it takes more for the declaration to matter.</summary>
    private static bool HoldsDeclaredCodes(CellColumn column, CellTable table) =>
        column.IsNominal && column.Encode(table.AllRows()).Texts.Count(NumberFormat.LooksNumeric) > 2;
}
