using MathNet.Numerics.Statistics;

namespace CvFeatureSelection.Tests.Evaluation;

public class SyntheticDataTests
{
    [Fact]
    public void Defaults_are_the_published_ones()
    {
        var data = SyntheticData.Generate(100);

        data.X.Should().HaveCount(100).And.OnlyContain(row => row.Length == 20);
        data.Y.Distinct().Should().BeEquivalentTo([-1, 1]);
        data.TrueWeights.Should().Equal(Enumerable.Repeat<double[]>([1, 0], 10).SelectMany(pair => pair));
        data.TrueMask.Should().Equal(data.TrueWeights.Select(weight => weight == 1));
    }

    [Theory]
    [InlineData(0.35)]
    [InlineData(-0.8)]
    [InlineData(1)]
    public void Covariances_are_powers_of_the_correlation(double correlation)
    {
        double[][] x = SyntheticData.Generate(50_000, 4, correlation: correlation).X;

        foreach (var (j, k) in Enumerable.Range(0, 16).Select(pair => Math.DivRem(pair, 4)))
        {
            x.Average(row => row[j] * row[k]).Should().BeApproximately(Math.Pow(correlation, Math.Abs(j - k)), 0.025);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.25)]
    [InlineData(4)]
    [InlineData(double.PositiveInfinity)]
    public void Noise_flips_as_many_labels_as_the_ratio_implies(double ratio)
    {
        var data = SyntheticData.Generate(50_000, signalToNoise: ratio, correlation: 0.7, trueWeights: [3, 2, 0, -1, 4]);

        // Two centred normals differ in sign with the probability angle / π.
        double flipped = data.X.Zip(data.Y, (row, label) => label * row.Zip(data.TrueWeights, (a, b) => a * b).Sum() < 0 ? 1.0 : 0).Mean();
        flipped.Should().BeApproximately(Math.Atan(1 / Math.Sqrt(ratio)) / Math.PI, 0.007);
    }

    [Fact]
    public void Zero_weights_give_labels_of_pure_noise() =>
        SyntheticData.Generate(10_000, trueWeights: [0, 0], signalToNoise: double.PositiveInfinity)
            .Y.Average().Should().BeApproximately(0, 0.04);

    [Fact]
    public void Seed_fixes_the_rows_whatever_their_number()
    {
        var (few, many) = (SyntheticData.Generate(10, seed: 7), SyntheticData.Generate(50, seed: 7));

        many.X[9].Should().Equal(few.X[9]);
        many.Y[..10].Should().Equal(few.Y);
        SyntheticData.Generate(10, seed: 8).X[0].Should().NotIntersectWith(few.X[0]);
    }

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        static void ShouldRefuse(Func<SyntheticData> draw, string message) => draw.Should().Throw<ArgumentException>().WithMessage(message);

        ShouldRefuse(() => SyntheticData.Generate(0), "*rows*");
        ShouldRefuse(() => SyntheticData.Generate(5, 0), "*features*");
        ShouldRefuse(() => SyntheticData.Generate(5, signalToNoise: double.NaN), "*ratio is NaN*");
        ShouldRefuse(() => SyntheticData.Generate(5, correlation: 1.5), "*correlation is 1.5*");
        ShouldRefuse(() => SyntheticData.Generate(5, 3, trueWeights: [1, 0]), "*2 true weights for 3 features*");
        ShouldRefuse(() => SyntheticData.Generate(5, trueWeights: [1, double.NaN]), "*weight 1 is NaN*");
        ShouldRefuse(() => SyntheticData.Generate(5, trueWeights: []), "*no true weights*");
    }
}
