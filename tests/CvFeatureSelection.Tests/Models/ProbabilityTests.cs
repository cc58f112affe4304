using System.Runtime.CompilerServices;

namespace CvFeatureSelection.Tests.Models;

public class ProbabilityTests
{
    private static readonly RandomProblem Data = RandomProblem.Ordinary(2, rows: 80);

    /// <summary>The loss is convex, so a zero gradient on the oracle's held-out scores proves the fit.</summary>
    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1)]
    [InlineData(true, 3)]
    public void Sigmoid_maximises_the_likelihood_of_the_held_out_scores(bool weighted, int repeats)
    {
        double[] weights = [.. Data.Y.Select((_, i) => weighted ? 1.0 + i % 3 : 1)];
        var result = new CvSvmSelector().WithSampleWeights(weights).WithFolds(FoldScheme.Stratified(4).Repeat(repeats)).Fit(Data.X, Data.Y);
        var oracle = new Naive(Data.X, Data.Y, Split.Around(80, result.HeldOutRows)) { Weights = weights };
        double[] scores = result.Model.DecisionFunction(Data.X);
        double[] logits = [.. result.Model.PredictProbability(Data.X).Select(p => Math.Log(p / (1 - p)))];
        double slope = (logits[1] - logits[0]) / (scores[1] - scores[0]), intercept = logits[0] - slope * scores[0];
        double Count(int label) => weights.Where((_, i) => Data.Y[i] == label).Sum();
        double Target(int i) => Data.Y[i] > 0 ? (Count(1) + 1) / (Count(1) + 2) : 1 / (Count(-1) + 2);

        var terms = result.HeldOutRows.SelectMany(rows => rows).Zip(
            oracle.Score(result.SelectedIndices).HeldOutScores.SelectMany(fold => fold),
            (i, score) => (Score: score, Residual: weights[i] * (Target(i) - 1 / (1 + Math.Exp(-slope * score - intercept))))).ToList();

        slope.Should().BePositive();
        terms.Sum(term => term.Residual).Should().BeApproximately(0, 1e-8);
        terms.Sum(term => term.Residual * term.Score).Should().BeApproximately(0, 1e-8);
    }

    [Fact]
    public void Separable_classes_get_Platts_targets_not_certainty()
    {
        var model = new CvSvmSelector().Fit(Rows.Column(Data.Y.Select(label => (double)label)), Data.Y).Model;
        int positives = Data.Y.Count(label => label > 0);

        model.PredictProbability([1]).Should().BeApproximately((positives + 1.0) / (positives + 2), 1e-5);
        model.PredictProbability([-1]).Should().BeApproximately(1.0 / (80 - positives + 2), 1e-5);
        model.PredictProbability([1e300]).Should().Be(1);
        model.PredictProbability([-1e300]).Should().Be(0);
    }

    [Fact]
    public void Scores_that_run_against_the_labels_give_the_base_rate()
    {
        // Leaving out a positive row lowers the bias, so these held-out scores separate the classes the wrong way round.
        int[] y = [1, 1, -1, -1, -1, -1, -1, -1];
        var model = new CvSvmSelector().WithFolds(FoldScheme.LeaveOneOut).WithMaxFeatures(0).Fit(Data.X[..8], y).Model;

        model.PredictProbability(Data.X[0]).Should().BeApproximately((2 * 3 / 4.0 + 6 * 1 / 8.0) / 8, 1e-12);
    }

    [Fact]
    public void Balanced_class_weights_do_not_inflate_the_rare_class()
    {
        var problem = RandomProblem.Ordinary(3, rows: 2000);
        int[] rows = [.. Enumerable.Range(0, 2000).Where(i => problem.Y[i] < 0 || i % 8 == 0)];
        var (x, y) = (Rows.Take(problem.X, rows), Rows.Take(problem.Y, rows));

        var model = new CvSvmSelector().WithBalancedClassWeights().Fit(x, y).Model;

        model.PredictProbability(x).Average().Should().BeApproximately(y.Average(label => label > 0 ? 1 : 0), 0.01);
    }

    [Fact]
    public void Weights_that_sum_to_one_do_not_flatten_the_probabilities()
    {
        var selector = new CvSvmSelector().WithStandardization();

        var small = selector.WithSampleWeights(Data.Y.Select(_ => 1 / 80.0)).WithGamma(8000).Fit(Data.X, Data.Y).Model;

        small.PredictProbability(Data.X).ShouldBeNear(selector.Fit(Data.X, Data.Y).Model.PredictProbability(Data.X));
    }

    [Fact]
    public void Probability_is_in_range_and_never_falls_as_the_score_rises()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var problem = RandomProblem.Awkward(seed, maxFeatures: 4).Weighted(seed);
            var model = problem.Fit().Model;

            problem.X.OrderBy(row => model.DecisionFunction(row)).Select(row => model.PredictProbability(row))
                .Should().BeInAscendingOrder("{0}", problem).And.OnlyContain(p => p >= 0 && p <= 1);
        }
    }

    [Fact]
    public void Result_keeps_no_hold_on_the_callers_arrays()
    {
        var (result, row) = FitAndScribble();
        GC.Collect();

        row.IsAlive.Should().BeFalse();
        result.Model.PredictProbability(Data.X).Should().Equal(Data.Fit().Model.PredictProbability(Data.X));

        [MethodImpl(MethodImplOptions.NoInlining)]
        static (CvSelectionResult<int>, WeakReference) FitAndScribble()
        {
            var copy = RandomProblem.Ordinary(2, rows: 80);
            var result = copy.Fit();
            Array.ForEach(copy.X, Array.Clear);
            Array.Clear(copy.Y);
            return (result, new WeakReference(copy.X[0]));
        }
    }

    [Fact]
    public void Fold_model_says_that_it_has_no_probabilities()
    {
        var result = Data.Fit();

        result.Model.HasProbabilities.Should().BeTrue();
        result.FoldModels[0].HasProbabilities.Should().BeFalse();
        Fails.With<InvalidOperationException>(() => result.FoldModels[0].PredictProbability(Data.X), "*no probabilities*");
    }
}
