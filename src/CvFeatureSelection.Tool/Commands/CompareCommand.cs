using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary><c>cvfs compare</c>.</summary>
internal sealed class CompareCommand : Subcommand
{
    private static readonly string[] Names = MethodFlags.ForTwoClasses;

    private readonly DataFlags dataFlags;
    private readonly MethodFlags methodFlags;
    private readonly Option<string[]?> methods;
    private readonly Option<int?> outerFolds;
    private readonly Option<bool> json;

    public CompareCommand()
        : base("compare", "Put the six methods for two classes side by side, by nested cross-validation.")
    {
        json = Flag<bool>("--json", "Print the result as JSON.");
        dataFlags = new(this);
        methods = Flag<string[]>(
            "--methods names", "The methods, such as cv-svm,l1-svm. [default: all]", $"some of {string.Join(",", Names)}",
            text => Flags.ListOf<string>(text, item => MethodFlags.Find(item, Names)));
        outerFolds = Integer("--outer-folds n", "The number of outer folds. [default: 5]", least: 2);
        methodFlags = new(this);
    }

    public override void Run(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string[] names = args.GetList(methods) ?? Names;
        var data = dataFlags.Read(args, LabelKind.TwoClasses, terminal, cancellation);
        methodFlags.Check(args, data, names);
        methodFlags.NoteUnused(args, terminal, names, hasOuterFolds: true);
        if (data.Folds is not null)
        {
            args.Forbid("cannot be combined with --fold-column, which gives the outer folds too", outerFolds);
        }

        if (!names.All(MethodFlags.IsCv) && (methodFlags.IsConstrained(args) || data.Weights is not null))
        {
            terminal.Note("Weights and constraints bind CV-SVM and CV-LS-SVM only; the other methods run without them.");
        }

        IFeatureSelector[] selectors = [.. names.Select(name => methodFlags.Build(name, args, data, terminal))];
        var done = new Latest<double>();
        var nested = new NestedCrossValidation().WithProgress(done)
            .If(args.GetValue(outerFolds), (n, count) => n.WithFolds(count))
            .If(args.GetValue(methodFlags.Seed), (n, seed) => n.WithSeed(seed));
        string Describe() => $"{done.Value:0%} of the fits done";
        var comparison = terminal.Watch(
            () => nested.Compare(selectors, data.X, data.Y, cancellation), Describe, methodFlags.Run.IsVerbose(args));

        if (args.GetValue(json))
        {
            JsonOutput.Write(terminal, comparison, data);
        }
        else
        {
            TextOutput.Write(terminal, comparison, data);
        }

        Warn(terminal, comparison);
    }

    private static void Warn(Terminal terminal, SelectorComparison<string> comparison)
    {
        foreach (var result in comparison)
        {
            if (result.UnfinishedFits > 0)
            {
                terminal.Warn($"{result.Method}: {Phrases.Count(result.UnfinishedFits, "fit")} ended unproven or unconverged.");
            }

            foreach (var warning in result.Fits.SelectMany(fit => fit.Warnings).DistinctBy(warning => warning.Kind))
            {
                terminal.Warn($"{result.Method}, in at least one fold: {FlagWording.Of(warning)}");
            }
        }
    }
}
