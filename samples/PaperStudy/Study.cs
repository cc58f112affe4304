using CvFeatureSelection;

namespace PaperStudy;

/// <summary>The published protocol. Every choice is made on the training rows; the test rows are drawn only afterwards.</summary>
internal sealed class Study(int seedCount, bool useGurobi, TextWriter progress)
{
    public static readonly string[] PublishedMethods = ["CV-SVM", "CV-LS-SVM", "L1-SVM", "SVM-RFE", "LR-AIC", "LR-BIC"];

    private const int Features = 20, TrainingRows = 100, AllRows = 20_000;

    private static readonly double[] Snrs = [0.25, 1, 4], Gammas = [100, 300, 500, 700, 1000];
    private static readonly FoldScheme Folds = FoldScheme.Plain(5);

    public List<Run> Run() => [.. Snrs.SelectMany(Run)];

    private IEnumerable<Run> Run(double snr)
    {
        int[] seeds = [.. Enumerable.Range(0, seedCount)];
        var training = Array.ConvertAll(seeds, seed => SyntheticData.Generate(TrainingRows, Features, snr, seed: seed));
        var (hinge, squared) = (Solver(new CvSvmSelector()), Solver(new CvLsSvmSelector()));
        var (l1, rfe) = (new L1SvmSelector().WithFolds(Folds), new SvmRfeSelector().WithFolds(Folds));
        var l1PerSeed = Fit("L1-SVM-per-seed", l1);
        Method[] methods =
        [
            ChooseGamma(hinge),
            ChooseGamma(squared),
            ChooseC(l1, l1PerSeed),
            ChooseC(rfe, Fit(rfe.Name, rfe, "grid of C")),
            Fit("LR-AIC", new LrAicSelector()),
            Fit("LR-BIC", new LrBicSelector()),
            Fit("CV-SVM-auto", hinge.WithAutoGamma()),
            Fit("CV-SVM-auto-5x5", hinge.WithAutoGamma().WithFolds(Folds.Repeat(5))),
            Fit("CV-LS-SVM-auto-5x5", squared.WithAutoGamma().WithFolds(Folds.Repeat(5))),
            l1PerSeed,
            Fit("No-selection", new CvLsSvmSelector().WithFolds(Folds).WithGamma(0.01).WithMinFeatures(Features), "gamma 0.01"),
        ];
        return seeds.SelectMany(Test).OrderBy(run => Array.FindIndex(methods, method => method.Name == run.Method));

        Method Fit<T>(string name, FeatureSelector<T> selector, string setting = "")
            where T : FeatureSelector<T>
        {
            progress.Write($"SNR {snr,-5} {name,-19} {setting,-11} ");
            var fits = Array.ConvertAll(seeds, seed =>
            {
                var fit = selector.WithSeed(seed).Fit(training[seed].X, training[seed].Y);
                progress.Write(seed % (1 + seedCount / 26) == 0 ? "." : "");
                return fit;
            });
            progress.WriteLine($" {fits.Sum(fit => fit.Elapsed.TotalSeconds):F2} s");
            return new(name, setting, fits);
        }

        // The γ of least mean criterion.
        Method ChooseGamma<T>(CvSelector<T> selector)
            where T : CvSelector<T> => Gammas
            .Select(gamma => Fit(selector.Name, selector.WithGamma(gamma), $"gamma {gamma}"))
            .MinBy(method => method.Fits.Cast<CvSelectionResult<int>>().Average(fit => fit.CrossValidationLoss))!;

        // The C of greatest mean accuracy, and the least of those that tie. The selectors' default grid is the paper's.
        Method ChooseC<T>(SvmSelector<T> selector, Method tuned)
            where T : SvmSelector<T>
        {
            double c = tuned.Fits.Cast<SvmSelectionResult<int>>().SelectMany(fit => fit.AccuracyByC)
                .GroupBy(trial => trial.Key, trial => trial.Value).MaxBy(accuracies => Math.Round(accuracies.Average(), 10))!.Key;
            return Fit(selector.Name, selector.WithC(c), $"C {c}");
        }

        IEnumerable<Run> Test(int seed)
        {
            // The same seed draws the training rows again first.
            var data = SyntheticData.Generate(AllRows, Features, snr, seed: seed);
            var (x, y) = (data.X[TrainingRows..], data.Y[TrainingRows..]);
            foreach (var (name, setting, fits) in methods)
            {
                double auc = Metrics.Auc(y, fits[seed].Model.DecisionFunction(x), 1);
                yield return new(snr, name, seed, setting, fits[seed], auc, Metrics.F1(data.TrueMask, fits[seed].Mask));
            }
        }
    }

    /// <summary>With the paper's folds and time limit.</summary>
    private T Solver<T>(CvSelector<T> selector)
        where T : CvSelector<T> => (useGurobi ? selector.UseGurobi() : selector).WithFolds(Folds).WithTimeLimit(TimeSpan.FromSeconds(300));

    private sealed record Method(string Name, string Setting, SelectionResult<int>[] Fits);
}
