namespace CvFeatureSelection.Tests.Baselines;

public class StoppedBaselineTests
{
    private static Deadline Due => new(TimeSpan.Zero, default);

    [Fact]
    public void Elimination_past_its_deadline_skips_rounds_and_still_ranks_every_feature()
    {
        var data = SyntheticData.Generate(30, 200, signalToNoise: 4, seed: 1);

        var result = new SvmRfeSelector().WithC(1).WithFeatureCount(5).WithTimeLimit(TimeSpan.Zero).Fit(data.X, data.Y);

        result.Converged.Should().BeFalse();
        result.Ranking.Should().BeEquivalentTo(Enumerable.Range(1, 200));
        result.Mask.Should().Equal(result.Ranking.Select(rank => rank <= 5));
    }

    /// <summary>One step takes over 3e8 multiply-adds, in the span of the rows for the first shape and directly for the second.</summary>
    [Theory]
    [InlineData(500, 1500)]
    [InlineData(1000, 1000)]
    public void Svm_with_no_time_for_a_step_gives_the_classes_means_the_scores_of_their_labels(int rows, int columns)
    {
        var random = new Random(1);
        double[] signs = [.. Enumerable.Range(0, rows).Select(i => i % 3 == 0 ? 1.0 : -1)];
        double[] Feature(int _) => Array.ConvertAll(signs, sign => sign * random.NextDouble());
        double[][] z = [signs, .. Enumerable.Range(1, columns).Select(Feature)];

        var fit = HingeSvm.Fit(z, [.. z.Select(_ => 1.0)], c: 1, Due);

        double MeanMargin(double sign) =>
            Enumerable.Range(0, rows).Where(i => signs[i] == sign).Average(i => z.Zip(fit.V, (column, v) => column[i] * v).Sum());
        fit.Converged.Should().BeFalse();
        MeanMargin(1).ShouldBeNear(1);
        MeanMargin(-1).ShouldBeNear(1);
    }

    [Fact]
    public void Logistic_step_over_many_columns_is_abandoned_at_the_deadline()
    {
        var data = SyntheticData.Generate(400, 100, signalToNoise: 1, seed: 1);
        var design = new Design(Dataset.Read(data.X, data.Y, new()).Data, [.. Enumerable.Range(0, 400)], Enumerable.Range(0, 100));

        Assert.Throws<OperationCanceledException>(() => new Logistic(design, Due).Fit([.. Enumerable.Range(0, 101)], new double[101]));
    }

    [Fact]
    public void Search_that_a_stop_left_empty_blames_the_stop()
    {
        var data = SyntheticData.Generate(100, 5, signalToNoise: 4, seed: 1);

        var result = new LrBicSelector().WithTimeLimit(TimeSpan.Zero).Fit(data.X, data.Y);

        result.Status.Should().Be(SelectionStatus.TimeLimit);
        result.Warnings.Single(warning => warning.Kind == WarningKind.EmptySubset).Message.Should().StartWith("Time ran out before");
    }
}
