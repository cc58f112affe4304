using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary>The flags that say from which probability a class is predicted: of a selection, or of a saved model.</summary>
internal sealed class CutFlags(Subcommand command)
{
    private readonly Option<Cut?> cut = command.Flag(
        "--cut probability|base-rate",
        "Predict the positive class from this probability on.",
        "base-rate, or a number between 0 and 1",
        Cut.Parse);
    private readonly Option<double?> missCost = command.Flag(
        "--miss-cost number", "Set the cut by what a missed positive costs, in false alarms.", "a number above 0", Flags.Positive);

    public Option[] All => [cut, missCost];

    public TableSelector Apply(TableSelector selector, ParseResult args) => Read(args) switch
    {
        ({ Probability: { } probability }, _) => selector.WithCut(probability),
        ({ Probability: null }, _) => selector.WithBaseRateCut(),
        (_, { } cost) => selector.WithMissCost(cost),
        _ => selector,
    };

    public TableModel Apply(TableModel model, ParseResult args)
    {
        var (given, cost) = Read(args);
        string flag = cost is null ? cut.Name : missCost.Name;
        return (given, cost, model.Task) switch
        {
            (null, null, _) => model,
            (_, _, TableTask.Regression) => throw new InputException($"{flag} needs a model of classes, but this one predicts a number."),
            ({ Probability: null }, _, _) => model.WithBaseRateCut(),
            ({ Probability: { } probability }, _, TableTask.Binary) => model.WithCut(probability),
            (_, { } known, TableTask.Binary) => model.WithMissCost(known),
            _ => throw new InputException(
                $"{flag} takes a {(cost is null ? "probability" : "cost")} only for two classes. "
                + $"For {model.Classes.Count}, pass --cut base-rate."),
        };
    }

    /// <summary>What a missed positive costs: as the flags say, or without them as the model's training did.</summary>
    public double? MissCost(TableModel model, ParseResult args) => All.Any(args.Has) ? args.GetValue(missCost) : model.Training?.MissCost;

    private (Cut? Cut, double? MissCost) Read(ParseResult args)
    {
        if (args.Has(cut))
        {
            args.Forbid($"cannot be combined with {cut.Name}", missCost);
        }

        return (args.GetValue(cut), args.GetValue(missCost));
    }

    /// <summary>The probability from which the positive class is predicted, or null for the base rates.</summary>
    private sealed record Cut(double? Probability)
    {
        public static Cut? Parse(string text) => (text, Flags.Amount(text)) switch
        {
            ("base-rate", _) => new(Probability: null),
            (_, > 0 and < 1 and double probability) => new(probability),
            _ => null,
        };
    }
}
