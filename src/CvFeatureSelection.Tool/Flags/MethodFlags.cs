using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary>Builds any method from the flags that <c>fit</c> and <c>compare</c> share.</summary>
internal sealed class MethodFlags(Subcommand command)
{
    public const string CvSvm = "cv-svm";
    public const string CvLsSvm = "cv-ls-svm";
    public const string CvRegression = "cv-regression";
    public const string CvMulticlass = "cv-multiclass";
    public const string L1Svm = "l1-svm";
    public const string SvmRfe = "svm-rfe";
    public const string LrAic = "lr-aic";
    public const string LrBic = "lr-bic";
    public const string OnlyCv = $"applies only to {CvSvm}, {CvLsSvm}, {CvRegression} and {CvMulticlass}";
    public static readonly string[] ForTwoClasses = [CvSvm, CvLsSvm, L1Svm, SvmRfe, LrAic, LrBic];
    public static readonly string[] CvNames = [CvSvm, CvLsSvm, CvRegression, CvMulticlass];
    public static readonly string[] Names = [.. CvNames.Union(ForTwoClasses)];

    private readonly SelectorFlags common = new(command);
    private readonly CvFlags cv = new(command);
    private readonly Option<bool> oneError =
        command.Flag<bool>("--one-standard-error", "Select the smallest subset within one standard error of the best.");
    private readonly Option<bool> refit = command.Flag<bool>("--refit", "Train the model on all rows instead of averaging the folds.");
    private readonly Option<double[]?> c =
        command.Flag("--c numbers", "C of l1-svm and svm-rfe. [default: tuned]", "numbers above 0, such as 0.1,1,10", Flags.Grid);
    private readonly Option<int?> size = command.Integer("--rfe-features n", "How many features svm-rfe keeps. [default: tuned]", least: 1);
    private readonly Option<double?> step = command.Flag<double?>(
        "--rfe-step fraction", "The share that svm-rfe drops in a round. [default: one feature]", "a number from 0 to below 1",
        text => Flags.Amount(text) is < 1 and double fraction ? fraction : null);

    public RunFlags Run { get; } = new(command, defaultSeconds: 300);

    public Option<int?> Seed => common.Seed;

    public static string? Find(string text, string[] among) =>
        Array.Find(among, name => name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));

    public static bool IsCv(string method) => CvNames.Contains(method);

    public static LabelKind LabelKindOf(string method) => method switch
    {
        CvRegression => LabelKind.Number,
        CvMulticlass => LabelKind.ManyClasses,
        _ => LabelKind.TwoClasses,
    };

    /// <summary>One of <see cref="CvNames"/>, with the library's defaults.</summary>
    public static CvMethod Plain(string method) => method switch
    {
        CvRegression => new CvRegressionSelector().Method,
        CvMulticlass => new CvMulticlassSelector().Method,
        CvLsSvm => new CvLsSvmSelector().Method,
        _ => new CvSvmSelector().Method,
    };

    /// <summary>Whether the flags set the CV methods a problem that the others cannot be set.</summary>
    public bool IsConstrained(ParseResult args) => cv.Constraints.Any(args.Has);

    /// <summary>Refuses the flags that none of the methods takes.</summary>
    public void Check(ParseResult args, TrainingData data, params string[] methods)
    {
        if (!methods.Any(IsCv))
        {
            args.Forbid(OnlyCv, [.. cv.All, oneError, refit, Run.Solver, Run.Gap]);
            if (data.Weights is not null)
            {
                throw new InputException($"--weight-column {OnlyCv}.");
            }
        }

        if (!methods.Contains(L1Svm) && !methods.Contains(SvmRfe))
        {
            args.Forbid($"applies only to {L1Svm} and {SvmRfe}", c);
        }

        if (!methods.Contains(SvmRfe))
        {
            args.Forbid($"applies only to {SvmRfe}", size, step);
        }

        Run.Check(args);
        if (methods.Any(method => UsesFolds(args, method)))
        {
            common.CheckFoldCount(args, data);
        }
    }

    /// <summary>Notes the flags that all methods take, but that these do not use.</summary>
    /// <param name="args">The command line.</param>
    /// <param name="terminal">Takes the notes.</param>
    /// <param name="methods">The methods that run.</param>
    /// <param name="hasOuterFolds">Whether the seed and the scheme shape folds around the methods too.</param>
    public void NoteUnused(ParseResult args, Terminal terminal, string[] methods, bool hasOuterFolds)
    {
        string names = string.Join(" and ", methods);
        if (methods.All(method => method is LrAic or LrBic))
        {
            args.NoteUnused(terminal, $"on {names}, whose criterion has no penalty on the weights", common.Standardize);
        }

        if (!methods.Any(method => UsesFolds(args, method)))
        {
            args.NoteUnused(terminal, $"on {names} here: nothing is cross-validated", hasOuterFolds ? common.InnerFolds : common.AllFolds);
        }
    }

    /// <summary>One of <see cref="CvNames"/>, as the flags set it.</summary>
    public CvMethod BuildCv(string method, ParseResult args, TrainingData data, Terminal terminal)
    {
        var shaped = cv.Apply(Plain(method) with { Settings = ReadSettings(args, data, terminal) }, args, data);
        var options = shaped.Options with { OneStandardErrorRule = args.GetValue(oneError), Refit = args.GetValue(refit) };
        return shaped with { Options = Run.Apply(options, args) };
    }

    /// <summary>One of <see cref="ForTwoClasses"/>, as the flags set it, or for a baseline with another time limit.</summary>
    public IFeatureSelector Build(string method, ParseResult args, TrainingData data, Terminal terminal, TimeSpan? timeLimit = null)
    {
        var settings = ReadSettings(args, data, terminal).If(timeLimit, (s, limit) => s.WithTimeLimit(limit));

        T Common<T>(T selector)
            where T : FeatureSelector<T> => selector.With(settings);

        T Svm<T>(T selector)
            where T : SvmSelector<T> => Common(selector).If(args.GetList(c), (s, grid) => s.WithCGrid(grid));

        return method switch
        {
            CvSvm => new CvSvmSelector().With(BuildCv(method, args, data, terminal)),
            CvLsSvm => new CvLsSvmSelector().With(BuildCv(method, args, data, terminal)),
            L1Svm => Svm(new L1SvmSelector()),
            SvmRfe => Svm(new SvmRfeSelector())
                .If(args.GetValue(size), (s, count) => s.WithFeatureCount(count))
                .If(args.GetValue(step), (s, fraction) => s.WithStep(fraction)),
            LrAic => Common(new LrAicSelector()),
            _ => Common(new LrBicSelector()),
        };
    }

    private Settings ReadSettings(ParseResult args, TrainingData data, Terminal terminal) =>
        Run.Apply(common.Read(args, data), args, terminal);

    private bool UsesFolds(ParseResult args, string method) => method switch
    {
        L1Svm => args.GetList(c) is not [_],
        SvmRfe => args.GetList(c) is not [_] || !args.Has(size),
        _ => IsCv(method),
    };
}
