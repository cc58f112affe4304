using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary>The options of every method that shape the problem: classes, scaling and folds.</summary>
internal sealed class SelectorFlags(Subcommand command)
{
    private const int DefaultFolds = 5;

    private readonly Option<string?> positive =
        command.Flag<string?>("--positive label", "The positive class. [default: the greater label]");
    private readonly Option<bool> standardize = command.Flag<bool>("--standardize", "Make the penalty independent of the columns' units.");
    private readonly Option<int?> folds = command.Integer("--folds n", $"The number of folds. [default: {DefaultFolds}]", least: 2);
    private readonly Option<string?> scheme =
        command.Choice("--fold-scheme", "How rows go into folds. [default: stratified]", "stratified", "plain", "forward", "loo");
    private readonly Option<int?> repeats = command.Integer("--repeats n", "Repeat the folds with new shuffles. [default: 1]", 1, 1000);

    public Option<int?> Seed { get; } = command.Flag<int?>("--seed n", "Seeds the shuffle of the folds. [default: 0]");

    public Option Standardize => standardize;

    /// <summary>The flags that shape only a method's own folds.</summary>
    public Option[] InnerFolds => [folds, repeats];

    public Option[] AllFolds => [folds, scheme, repeats, Seed];

    /// <summary>Refuses more folds than the rows can fill, in the words of the flags.</summary>
    public void CheckFoldCount(ParseResult args, TrainingData data)
    {
        if (data.Folds is not null || args.GetValue(scheme) == "loo")
        {
            return;
        }

        int count = args.GetValue(folds) ?? DefaultFolds;
        int units = data.Groups is null ? data.X.RowCount : data.Groups.Max() + 1;

        // Forward in time, the first block is only trained on.
        int most = args.GetValue(scheme) == "forward" ? units - 1 : units;
        if (count > most)
        {
            string unit = data.Groups is null ? "row" : "group";
            string cure = most >= 2 ? $"Pass --folds {most}, or use more {unit}s." : $"Use more {unit}s.";
            throw new InputException($"{count} folds need more than the {Phrases.Count(units, unit)} of {data.Source}. {cure}");
        }
    }

    public Settings Read(ParseResult args, TrainingData data)
    {
        var settings = new Settings
        {
            PositiveLabel = PositiveLabel(args, data),
            Standardize = args.GetValue(standardize),
            Folds = Folds(args, data),
        };
        return settings.If(args.GetValue(Seed), (s, seed) => s with { Seed = seed });
    }

    private string? PositiveLabel(ParseResult args, TrainingData data)
    {
        if (data.LabelKind != LabelKind.TwoClasses)
        {
            args.Forbid("applies only to the methods for two classes", positive);
            return null;
        }

        return args.GetValue(positive) is { } label ? data.Class(label, positive.Name) : data.Classes[1];
    }

    private FoldScheme Folds(ParseResult args, TrainingData data)
    {
        if (data.Folds is not null)
        {
            args.Forbid("cannot be combined with --fold-column", folds, scheme, repeats);
            return data.Groups is null
                ? FoldScheme.Given(data.Folds)
                : throw new InputException("Give --fold-column or --group-column, not both.");
        }

        int count = args.GetValue(folds) ?? DefaultFolds;
        int times = args.GetValue(repeats) ?? 1;
        if (data.Groups is not null)
        {
            args.Forbid("cannot be combined with --group-column", scheme);
            return FoldScheme.Grouped(count, data.Groups).Repeat(times);
        }

        switch (args.GetValue(scheme))
        {
            case "forward":
                args.Forbid("cannot be combined with --fold-scheme forward", repeats);
                return FoldScheme.ForwardInTime(count);
            case "loo":
                args.Forbid("cannot be combined with --fold-scheme loo", folds, repeats);
                return FoldScheme.LeaveOneOut;
            case "plain":
                return FoldScheme.Plain(count).Repeat(times);
            default:
                return FoldScheme.Stratified(count).Repeat(times);
        }
    }
}
