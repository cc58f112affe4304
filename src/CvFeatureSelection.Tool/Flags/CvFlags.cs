using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary>The options that shape the problem of CV-SVM and CV-LS-SVM alone: γ, weights and constraints.</summary>
internal sealed class CvFlags(Subcommand command)
{
    private readonly Option<double[]?> gamma = command.Flag(
        "--gamma number|auto",
        "Less regularises more; auto usually predicts best. [default: 100]",
        "auto or a number above 0, such as 0.5",
        ReadGamma);
    private readonly Option<double[]?> grid =
        command.Flag("--gamma-grid numbers", "Search at each gamma, and keep the best.", "numbers above 0, such as 0.1,1,10", Flags.Grid);
    private readonly Option<bool> balanced = command.Flag<bool>("--balanced", "Give each class half of the total weight.");
    private readonly Option<int?> least = command.Integer("--min-features n", "Select at least this many features.", least: 0);
    private readonly Option<int?> most = command.Integer("--max-features n", "Select at most this many; each category counts.", least: 0);
    private readonly Option<string[]> require = command.Flag<string[]>("--require columns", "Always select these.");
    private readonly Option<string[]> exclude = command.Flag<string[]>("--exclude columns", "Never select these.");
    private readonly Option<string[]> groups = command.Flag<string[]>("--feature-group columns", "Select these together or not at all.");
    private readonly Option<string[]> costs = command.Flag<string[]>("--cost column=number", "What a column costs. [default: 0]");
    private readonly Option<double?> budget =
        command.Flag("--budget number", "The most that the selected columns may cost.", "a number of 0 or more", Flags.Amount);

    public Option[] Constraints => [balanced, least, most, require, exclude, groups, costs, budget];
    public Option[] All => [gamma, grid, .. Constraints];

    public T Apply<T>(T selector, ParseResult args, TrainingData data)
        where T : CvSelector<T>
    {
        if (args.Has(grid))
        {
            args.Forbid("cannot be combined with --gamma-grid", gamma);
        }

        if (args.Has(costs) != args.Has(budget))
        {
            args.Forbid("needs both --cost and --budget", costs, budget);
        }

        var oneHot = data.Inputs.Where(input => input.Categories is not null).Select(input => input.Features);
        var listed = (args.GetValue(groups) ?? []).Select(list => data.Features([list], groups.Name));
        foreach (string[] group in oneHot.Concat(listed))
        {
            selector = selector.WithFeatureGroup(group);
        }

        return selector
            .If(args.GetList(gamma) ?? args.GetList(grid), (s, values) => values is [] ? s.WithAutoGamma() : s.WithGammaGrid(values))
            .If(data.Weights, (s, weights) => s.WithSampleWeights(weights))
            .WithBalancedClassWeights(args.GetValue(balanced))
            .If(args.GetValue(least), (s, count) => s.WithMinFeatures(count))
            .If(args.GetValue(most), (s, count) => s.WithMaxFeatures(count))
            .WithRequiredFeatures(data.Features(args.GetValue(require) ?? [], require.Name))
            .WithExcludedFeatures(data.Features(args.GetValue(exclude) ?? [], exclude.Name))
            .If(args.GetValue(budget), (s, limit) => s.WithBudget(Costs(args, data), limit));
    }

    /// <summary>A grid of one value. An empty grid stands for automatic γ.</summary>
    private static double[]? ReadGamma(string text)
    {
        if (text.Equals("auto", StringComparison.OrdinalIgnoreCase))
        {
            return [];
        }

        return Flags.Positive(text) is { } value ? [value] : null;
    }

    /// <summary>A one-hot group is selected whole, so its first member carries its cost.</summary>
    private IEnumerable<double> Costs(ParseResult args, TrainingData data)
    {
        var costOf = new Dictionary<string, double>();
        foreach (string entry in args.GetValue(costs) ?? [])
        {
            var (column, cost) = Flags.Cost(entry, costs.Name);
            costOf[data.Input(column, costs.Name).Features[0]] = cost;
        }

        return data.X.Names.Select(name => costOf.GetValueOrDefault(name));
    }
}
