namespace CvFeatureSelection.Tests.Models;

public class CalibrationTests
{
    /// <summary>The objective is strictly convex, so a zero gradient proves the fit.</summary>
    [Theory]
    [InlineData(700, 2, 1.0, 1e-5)]
    [InlineData(700, 3, 0.01, 1e-5)]
    [InlineData(700, 4, 0.7, 1e-5)]
    [InlineData(700, 12, 0.5, 1e-5)]
    [InlineData(100_000, 3, 1.0, 3e-4)]
    public void Softmax_minimises_the_penalised_log_loss(int rows, int classCount, double noise, double tolerance)
    {
        var plain = Noisy(rows, classCount, noise);
        var data = plain with { WeightOfRow = [.. plain.Rows.Select(i => 1.0 + i % 3)] };

        var softmax = Calibrate(data);

        double total = data.WeightOfRow.Sum();
        double[] means = [.. data.Scores.Select(column => data.Rows.Sum(i => data.WeightOfRow[i] * column[i]) / total)];
        double[][] probabilities = [.. data.Rows.Select(i => softmax.Probabilities(ScoresOf(data, i)))];
        for (int c = 0; c < classCount; c++)
        {
            double Pull(int i) => data.WeightOfRow[i] * ((data.ClassOfRow[i] == c ? 1 : 0) - probabilities[i][c]);
            double centredIntercept = softmax.Intercepts[c] + softmax.Slopes[c].Zip(means, (slope, mean) => slope * mean).Sum();
            data.Rows.Sum(Pull).Should().BeApproximately(0.1 * centredIntercept, tolerance * total);
            for (int k = 0; k < classCount; k++)
            {
                data.Rows.Sum(i => Pull(i) * (data.Scores[k][i] - means[k]))
                    .Should().BeApproximately(0.1 * softmax.Slopes[c][k], tolerance * total);
            }
        }
    }

    [Fact]
    public void Weight_is_as_many_copies_and_a_repeat_is_no_new_evidence()
    {
        var data = Noisy(60, 3, 0.3);
        int[] thrice = [.. data.Rows, .. data.Rows, .. data.Rows];
        var repeated = data with { Rows = thrice, Scores = [.. data.Scores.Select(column => Rows.Take(column, thrice))] };
        var copied = repeated with { Rows = [.. Enumerable.Range(0, 180)], ClassOfRow = Rows.Take(data.ClassOfRow, thrice) };
        var weighted = data with { WeightOfRow = [.. data.Rows.Select(_ => 3.0)] };
        static double[] Fit(CalibrationData given) => Calibrate(given).Probabilities([0.2, -0.3, -0.9]);

        Fit(repeated).ShouldBeNear(Fit(data), 1e-4);
        Fit(weighted).ShouldBeNear(Fit(copied), 1e-4);
        Fit(weighted).Should().NotEqual(Fit(data));
    }

    [Fact]
    public void Constant_scores_give_the_base_rates_and_a_class_without_rows_almost_nothing()
    {
        int[] classes = [.. Enumerable.Repeat(0, 700), .. Enumerable.Repeat(1, 299), 2];
        double[] scores = [0.4, -0.4, -1, -1];
        double[][] columns = [.. scores.Select(score => Enumerable.Repeat(score, 1000).ToArray())];

        double[] probabilities = Calibrate(new(columns, [.. Enumerable.Range(0, 1000)], classes, 4, null))
            .Probabilities(scores);

        probabilities.ShouldBeNear([0.7, 0.299, 0.001, 0], 1e-3);
        probabilities[3].Should().BePositive().And.BeLessThan(probabilities[2]);
    }

    [Fact]
    public void One_wild_score_does_not_flatten_the_probabilities()
    {
        var data = Noisy(300, 3, 0.3);
        data.Scores[1][0] = 1e30;

        Calibrate(data).Probabilities([-1, 1, -1])[1].Should().BeGreaterThan(0.95);
    }

    [Fact]
    public void Huge_scores_still_give_probabilities() =>
        Calibrate(Noisy(60, 3, 0.3)).Probabilities([-1e308, 1e308, -1e308]).Should().Equal(0, 1, 0);

    [Fact]
    public void Platt_scaling_of_two_scores_gives_each_its_smoothed_rate()
    {
        // Both classes have 4 rows, so the targets are 5/6 and 1/6. The low score has one positive row of four.
        int[] classes = [0, 0, 0, 1, 0, 1, 1, 1];

        var sigmoid = PlattScaling.Fit(new([[-1, -1, -1, -1, 2, 2, 2, 2]], [.. Enumerable.Range(0, 8)], classes, 2, null));

        sigmoid.Probability(-1).ShouldBeNear((3 * 1 / 6.0 + 5 / 6.0) / 4);
        sigmoid.Probability(2).ShouldBeNear((1 / 6.0 + 3 * 5 / 6.0) / 4);
    }

    [Fact]
    public void Cheap_calibration_is_whole_though_the_deadline_is_due()
    {
        var data = Noisy(700, 12, 0.5);
        var unhurried = MultinomialCalibration.Fit(data, Deadline.Never);

        var late = MultinomialCalibration.Fit(data, new(TimeSpan.Zero, new(canceled: true)));

        late.Warning.Should().BeNull();
        late.Softmax.Probabilities(ScoresOf(data, 0)).Should().Equal(unhurried.Softmax.Probabilities(ScoresOf(data, 0)));
    }

    [Fact]
    public void Calibration_goes_on_beyond_its_allowance_while_there_is_time() =>
        MultinomialCalibration.Fit(Noisy(700, 12, 0.5), Deadline.Never, allowedWork: 0).Warning.Should().BeNull();

    /// <summary>With normal noise of deviation σ on targets of ±1, Bayes' rule gives the logits 2·score / σ².</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1e6)]
    [InlineData(4e6)]
    public void Stopped_calibration_warns_and_is_near_the_true_probabilities(double allowedWork)
    {
        var data = Noisy(3000, 6, noise: 1);
        double[][] slopes = [.. Enumerable.Range(0, 6).Select(c => data.Scores.Select((_, k) => k == c ? 2.0 : 0).ToArray())];
        var bayes = new Softmax(slopes, new double[6]);

        var fit = MultinomialCalibration.Fit(data, new(TimeSpan.Zero, default), allowedWork);

        fit.Warning.Message.Should().Match("Time ran out*6 classes*approximate*");
        LogLoss(fit.Softmax, data).Should().BeApproximately(LogLoss(bayes, data), 0.02);
    }

    [Fact]
    public void Stopped_calibration_of_very_many_classes_finds_those_that_lie_between_others()
    {
        // The classes lie along a line, ten deviations apart, and each score is a multiple of the place on it.
        const int Classes = 400;
        var normal = new MathNet.Numerics.Distributions.Normal(0, 0.1, new Random(1));
        int[] classes = [.. Enumerable.Range(0, 10 * Classes).Select(i => i % Classes)];
        double[] places = [.. classes.Select(c => (c + normal.Sample()) / Classes)];
        double[][] scores = [.. Enumerable.Range(0, Classes).Select(c => Array.ConvertAll(places, place => place * c / Classes - 1))];
        var data = new CalibrationData(scores, [.. Enumerable.Range(0, classes.Length)], classes, Classes, null);

        var fit = MultinomialCalibration.Fit(data, new(TimeSpan.MaxValue, new(canceled: true)), allowedWork: 0);

        fit.Warning.Message.Should().StartWith("The fit was cancelled");
        Enumerable.Range(0, Classes).Count(i => Softmax.Likeliest(fit.Softmax.Probabilities(ScoresOf(data, i))) == i)
            .Should().BeGreaterThan(Classes * 95 / 100);
    }

    [Fact]
    public void Stopped_calibration_of_constant_scores_gives_the_weighted_base_rates()
    {
        double[] scores = [0.4, -0.4, -1];
        double[][] columns = [.. scores.Select(score => Enumerable.Repeat(score, 4).ToArray())];
        var data = new CalibrationData(columns, [0, 1, 2, 3], [0, 0, 1, 2], 3, WeightOfRow: [400, 300, 300, 0]);

        var fit = MultinomialCalibration.Fit(data, new(TimeSpan.Zero, default), allowedWork: 0);

        fit.Softmax.Probabilities(scores).ShouldBeNear([0.7, 0.3, 0], 1e-3);
    }

    [Fact]
    public void Model_of_a_cancelled_fit_warns_of_its_calibration_and_can_be_saved()
    {
        const int Classes = 600;
        string[] y = [.. Enumerable.Range(0, 5 * Classes).Select(i => $"c{i % Classes}")];
        double[][] x = [.. y.Select((_, i) => new[] { i % Classes + 0.01 * (i % 7) })];
        var model = new CvMulticlassSelector().WithMinFeatures(1).Fit(x, y, new(canceled: true)).Model;

        var loaded = MulticlassModel.FromJson<string>(model.ToJson());

        model.CalibrationWarning.Kind.Should().Be(WarningKind.NotConverged);
        loaded.PredictProbability(x[0]).Should().Equal(model.PredictProbability(x[0]));
    }

    private static Softmax Calibrate(CalibrationData data) => MultinomialCalibration.Fit(data, Deadline.Never).Softmax;

    private static double LogLoss(Softmax softmax, CalibrationData data) =>
        data.Rows.Average(i => -Math.Log(softmax.Probabilities(ScoresOf(data, i))[data.ClassOfRow[i]]));

    private static double[] ScoresOf(CalibrationData data, int row) => [.. data.Scores.Select(column => column[row])];

    /// <summary>Targets of ±1 with normal noise; row i is of class i modulo the number of classes.</summary>
    private static CalibrationData Noisy(int rows, int classCount, double noise)
    {
        var normal = new MathNet.Numerics.Distributions.Normal(0, noise, new Random(1));
        int[] all = [.. Enumerable.Range(0, rows)];
        int[] classes = [.. all.Select(i => i % classCount)];
        double[] Column(int c) => [.. classes.Select(own => (own == c ? 1 : -1) + normal.Sample())];
        return new([.. Enumerable.Range(0, classCount).Select(Column)], all, classes, classCount, null);
    }
}
