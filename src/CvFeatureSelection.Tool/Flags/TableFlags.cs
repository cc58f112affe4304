using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary>The flags of <c>select</c> that shape the model, the folds and what else the search finds.</summary>
internal sealed class TableFlags(Subcommand command)
{
    private readonly Option<bool> auto =
        command.Flag<bool>("--auto", "Recommended: use dates, codes and words, keep few columns, and fit the best link and pairs.");
    private readonly Option<int?> most = command.Integer("--max-columns n", "Select at most this many columns.", least: 0);
    private readonly Option<int?> least = command.Integer("--min-columns n", "Select at least this many columns.", least: 0);
    private readonly Option<string[]> costs = command.Flag<string[]>("--cost column=number", "What a column costs. [default: 0]");
    private readonly Option<double?> budget =
        command.Flag("--budget number", "The most that the selected columns may cost.", "a number of 0 or more", Flags.Amount);
    private readonly Option<bool> compact = command.Flag<bool>("--compact", "Leave out the columns that barely help.");
    private readonly Option<bool> noCompact = command.Flag<bool>("--no-compact", "With --auto, keep even the columns that barely help.");
    private readonly Option<bool> verdicts =
        command.Flag<bool>("--verdicts", "Say of each column whether it is needed, replaceable or noise. --auto does so too.");
    private readonly Option<bool> noVerdicts = command.Flag<bool>("--no-verdicts", "With --auto, skip the verdicts.");
    private readonly Option<bool> confirmedOnly = command.Flag<bool>("--confirmed-only", "Keep only the columns that a test confirms.");
    private readonly Option<string?> link =
        command.Choice("--link", "With --auto, whether effects add or multiply. [default: the better]", "identity", "log");
    private readonly Option<bool> noPairs = command.Flag<bool>("--no-pairs", "With --auto, fit no terms for pairs of columns.");
    private readonly Option<bool> straight = command.Flag<bool>("--straight", "Give each number one slope, and no curve.");
    private readonly Option<bool> interactions =
        command.Flag<bool>("--interactions", "Add a term for columns that matter together, if it surely helps. It has no proof.");
    private readonly Option<bool> noInteractionCheck =
        command.Flag<bool>("--no-interaction-check", "Do not check for columns that matter only together.");
    private readonly Option<bool> baseRateCut = command.Flag<bool>("--base-rate-cut", "Find more of a rare class, with more false alarms.");
    private readonly CutFlags cutFlags = new(command);
    private readonly Option<int?> folds = command.Integer("--folds n", "The number of folds. [default: 5]", least: 2);
    private readonly Option<int?> repeats =
        command.Integer("--repeats n", "Deal the folds this often. [default: 5; 1 for many rows]", 1, 1000);
    private readonly Option<bool> noEstimate = command.Flag<bool>("--no-estimate", "Do not score the selection on unseen rows.");
    private readonly Option<int?> alternatives = command.Integer("--alternatives n", "Find this many best sets. [default: 1]", 1, 10_000);
    private readonly Option<bool> sizes = command.Flag<bool>("--best-of-each-size", "Also find the best set of each size.");

    public Option<int?> Seed { get; } = command.Flag<int?>("--seed n", "Seeds the shuffle of the folds. [default: 0]");

    public TableSelector Apply(TableSelector selector, ParseResult args, CellTable table)
    {
        if (args.Has(costs) != args.Has(budget))
        {
            args.Forbid("needs both --cost and --budget", costs, budget);
        }

        if (args.GetValue(interactions))
        {
            args.Forbid($"cannot be combined with {interactions.Name}", noInteractionCheck);
        }

        if (args.GetValue(compact))
        {
            args.Forbid($"cannot be combined with {compact.Name}", noCompact);
        }

        if (args.GetValue(verdicts))
        {
            args.Forbid($"cannot be combined with {verdicts.Name}", noVerdicts);
        }

        if (args.GetValue(baseRateCut))
        {
            args.Forbid($"cannot be combined with {baseRateCut.Name}", cutFlags.All);
        }

        return cutFlags.Apply(selector, args)
            .If(args.GetValue(auto), s => s.WithAutoRecipe())
            .If(args.GetValue(most), (s, count) => s.WithMaxColumns(count))
            .If(args.GetValue(least), (s, count) => s.WithMinColumns(count))
            .If(args.GetValue(budget), (s, limit) => s.WithBudget(Costs(args, table), limit))
            .If(args.GetValue(compact), s => s.WithCompactModel())
            .If(args.GetValue(noCompact), s => s.WithCompactModel(false))
            .If(args.GetValue(verdicts), s => s.WithVerdicts())
            .If(args.GetValue(noVerdicts), s => s.WithVerdicts(false))
            .WithConfirmedOnly(args.GetValue(confirmedOnly))
            .If(args.GetValue(link), (s, name) => s.WithLink(Enum.Parse<TableLink>(name, ignoreCase: true)))
            .If(args.GetValue(noPairs), s => s.WithPairs(false))
            .WithStraightModel(args.GetValue(straight))
            .WithInteractions(args.GetValue(interactions))
            .WithInteractionCheck(!args.GetValue(noInteractionCheck))
            .If(args.GetValue(baseRateCut), s => s.WithBaseRateCut())
            .If(args.GetValue(folds), (s, count) => s.WithFolds(count))
            .If(args.GetValue(repeats), (s, times) => s.WithRepeats(times))
            .If(args.GetValue(Seed), (s, seed) => s.WithSeed(seed))
            .WithEstimate(!args.GetValue(noEstimate))
            .If(args.GetValue(alternatives), (s, count) => s.WithAlternatives(count))
            .If(args.GetValue(sizes), s => s.WithBestOfEachSize());
    }

    private Dictionary<string, double> Costs(ParseResult args, CellTable table)
    {
        var costOf = new Dictionary<string, double>();
        foreach (string entry in args.GetValue(costs) ?? [])
        {
            var (column, cost) = Flags.Cost(entry, costs.Name);
            costOf[table.Get(column, costs.Name).Name] = cost;
        }

        return costOf;
    }
}
