using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary>The options that shape the problem of the cross-validation methods alone: the loss, γ, weights and constraints.</summary>
internal sealed class CvFlags(Subcommand command)
{
    private readonly Option<string?> loss = command.Choice(
        "--loss",
        $"Absolute for {MethodFlags.CvRegression}, or hinge for {MethodFlags.CvMulticlass}. [default: squared]",
        Loss.Squared.Name,
        Loss.Absolute.Name,
        Loss.Hinge.Name);
    private readonly Option<double[]?> gamma = command.Flag(
        "--gamma number|auto",
        "Less regularises more; auto usually predicts best. [default: 100]",
        "auto or a number above 0, such as 0.5",
        ReadGamma);
    private readonly Option<double[]?> grid =
        command.Flag("--gamma-grid numbers", "Search at each gamma, and keep the best.", "numbers above 0, such as 0.1,1,10", Flags.Grid);
    private readonly Option<bool> balanced = command.Flag<bool>("--balanced", "Give each class the same total weight.");
    private readonly Option<int?> least = command.Integer("--min-features n", "Select at least this many features.", least: 0);
    private readonly Option<int?> most = command.Integer("--max-features n", "Select at most this many; each category counts.", least: 0);
    private readonly Option<string[]> require = command.Flag<string[]>("--require columns", "Always select these.");
    private readonly Option<string[]> exclude = command.Flag<string[]>("--exclude columns", "Never select these.");
    private readonly Option<string[]> groups = command.Flag<string[]>("--feature-group columns", "Select these together or not at all.");
    private readonly Option<string[]> costs = command.Flag<string[]>("--cost column=number", "What a column costs. [default: 0]");
    private readonly Option<double?> budget =
        command.Flag("--budget number", "The most that the selected columns may cost.", "a number of 0 or more", Flags.Amount);

    public Option[] Constraints => [balanced, least, most, require, exclude, groups, costs, budget];
    public Option[] All => [loss, gamma, grid, .. Constraints];

    public CvMethod Apply(CvMethod method, ParseResult args, TrainingData data)
    {
        if (args.Has(grid))
        {
            args.Forbid("cannot be combined with --gamma-grid", gamma);
        }

        if (data.LabelKind == LabelKind.Number)
        {
            args.Forbid("applies only to classes", balanced);
        }

        var settings = method.Settings.If(data.Weights, (s, weights) => s.WithSampleWeights(weights));
        var options = method.Options.If(
            args.GetList(gamma) ?? args.GetList(grid), (o, values) => values is [] ? o with { Gammas = null } : o.WithGammaGrid(values));
        return method with
        {
            Loss = ReadLoss(args, data.LabelKind) ?? method.Loss,
            Settings = settings with { BalancedClasses = args.GetValue(balanced) },
            Options = options with { Constraints = ReadConstraints(args, data) },
        };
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

    /// <summary>Null if the flag is absent.</summary>
    private Loss? ReadLoss(ParseResult args, LabelKind labelKind)
    {
        if (args.GetValue(loss) is not { } name)
        {
            return null;
        }

        Loss[] allowed = labelKind switch
        {
            LabelKind.Number => [Loss.Squared, Loss.Absolute],
            LabelKind.ManyClasses => [Loss.Squared, Loss.Hinge],
            _ => throw new InputException(
                $"{loss.Name} applies only to {MethodFlags.CvRegression} and {MethodFlags.CvMulticlass}. "
                + $"For two classes, {MethodFlags.CvSvm} has the hinge loss and {MethodFlags.CvLsSvm} the squared."),
        };
        return Array.Find(allowed, each => each.Name == name)
            ?? throw new InputException($"{loss.Name} must be {allowed[0].Name} or {allowed[1].Name} for this method, not '{name}'.");
    }

    private ConstraintOptions ReadConstraints(ParseResult args, TrainingData data)
    {
        if (args.Has(costs) != args.Has(budget))
        {
            args.Forbid("needs both --cost and --budget", costs, budget);
        }

        var oneHot = data.Inputs.Where(input => input.Categories is not null).Select(input => input.Features);
        var listed = (args.GetValue(groups) ?? []).Select(list => data.Features([list], groups.Name));
        return new ConstraintOptions { Groups = [.. oneHot.Concat(listed).Select(FeatureKey.From)] }
            .If(args.GetValue(least), (c, count) => c.WithMin(count))
            .If(args.GetValue(most), (c, count) => c.WithMax(count))
            .Require(FeatureKey.From(data.Features(args.GetValue(require) ?? [], require.Name)))
            .Exclude(FeatureKey.From(data.Features(args.GetValue(exclude) ?? [], exclude.Name)))
            .If(args.GetValue(budget), (c, limit) => c.WithBudget(Costs(args, data), limit));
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
