using System.Globalization;
using System.Text.RegularExpressions;
using CvFeatureSelection.Scip;

namespace CvFeatureSelection.GurobiTests;

/// <summary>The models for a number and for many classes, solved by SCIP from their files and through the stand-in for Gurobi.</summary>
public sealed class TaskTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<TaskKind, bool, int> Problems => new()
    {
        { TaskKind.Numbers, false, 1 }, { TaskKind.Numbers, false, 2 }, { TaskKind.Numbers, false, 3 },
        { TaskKind.Numbers, true, 1 }, { TaskKind.Numbers, true, 2 }, { TaskKind.Numbers, true, 3 },
        { TaskKind.ManyClasses, false, 1 },
        { TaskKind.ManyClasses, true, 1 }, { TaskKind.ManyClasses, true, 2 },
    };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("diabetes-in-large-units squared 0.1 standardised", "mps")]
    [InlineData("diabetes-in-large-units absolute 100", "lp")]
    [InlineData("iris squared 100", "lp")]
    [InlineData("iris hinge 0.1 standardised", "mps")]
    public void Exported_model_has_the_reference_optimum(string name, string format)
    {
        var expected = TargetCase.Named(name);
        string path = scratch[$"model.{format}"];

        if (expected.Task == "regression")
        {
            expected.Regression.ExportModel(expected.Data.X, expected.Values, path);
        }
        else
        {
            expected.Multiclass.ExportModel(expected.Data.X, expected.Data.Y, path);
        }

        Solve(path).ShouldProve(expected.Selected, expected.CrossValidationLoss / UnitOf(path));
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void Files_and_Gurobi_agree_with_enumeration_under_weights_and_constraints(TaskKind task, bool piecewise, int seed)
    {
        var problem = RandomProblem.Ordinary(seed, rows: 24, features: 5, folds: 3).Weighted(seed) with { Hinge = piecewise };
        var target = new RandomTarget(task, problem, new Random(seed));
        var x = new FeatureMatrix(problem.X);
        var selector = target.Selector.WithFoldAssignment(problem.Folds).WithSampleWeights(problem.Weights)
            .WithFeatureGroup(1, 2).WithMinFeatures(1).WithMaxFeatures(3);
        string path = scratch[seed % 2 == 0 ? "model.lp" : "model.mps"];
        var best = target.Oracle.Rank(subset => subset.Length is >= 1 and <= 3 && subset.Contains(1) == subset.Contains(2)).First();

        selector.ExportModel(x, target.Labels, path);
        ICvResult result = selector.UseGurobi(new GurobiOptions { AsPublished = seed == 2 }).Fit(x, target.Labels);

        Solve(path).ShouldProve(best.Subset, best.Loss / UnitOf(path));
        result.ShouldProve(best.Subset, best.Loss);
    }

    [Theory]
    [InlineData(1e-12, false)]
    [InlineData(1e12, true)]
    public void Gurobi_proves_a_close_fit_in_any_unit(double unit, bool absolute)
    {
        var data = SyntheticData.Generate(30, 5, signalToNoise: 1e6);
        double[] values = [.. data.Values.Select(value => unit * (1000 + value))];
        int[] folds = [.. values.Select((_, i) => i % 3)];
        var best = new Naive(data.X, null, Split.Of(folds)) { Targets = [values], Absolute = absolute }.Rank().First();

        var result = new CvRegressionSelector().WithAbsoluteLoss(absolute).WithFoldAssignment(folds).UseGurobi().Fit(data.X, values);

        result.ShouldProve(best.Subset, best.Loss);
    }

    [Fact]
    public void Each_fold_and_class_has_indicators_on_the_one_binary_of_a_feature()
    {
        var iris = TargetCase.Named("iris squared 100");

        iris.Multiclass.ExportModel(iris.Data.X, iris.Data.Y, scratch["model.lp"]);

        string text = File.ReadAllText(scratch["model.lp"]);
        Regex.Count(text, @"z2 = 0 -> ").Should().Be(5 * 3);
        Regex.Count(text, @"z2 = 1 -> ").Should().Be(5 * 3);
    }

    private static ScipResult Solve(string path) => new ScipSolver { Gap = 1e-7, Plain = true }.Solve(path);

    /// <summary>What the file's header says that the objective counts in.</summary>
    private static double UnitOf(string path)
    {
        var unit = Regex.Match(File.ReadAllText(path), @"in units of (\S+)\.");
        return unit.Success ? double.Parse(unit.Groups[1].Value, CultureInfo.InvariantCulture) : 1;
    }
}
