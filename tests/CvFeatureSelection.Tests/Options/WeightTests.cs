using System.Globalization;

namespace CvFeatureSelection.Tests.Options;

public class WeightTests
{
    private static readonly RandomProblem Data = RandomProblem.Ordinary(6);

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Weight_0_deletes_a_row_and_weight_k_copies_it(bool standardize, bool balanced)
    {
        // The rows of weight 0 are wild, and alone keep column 1 from being constant.
        var data = Data.WithColumn(1, (_, i) => i % 3 == 0 ? 1e90 : 7).WithColumn(2, (row, i) => i % 3 == 0 ? -1e50 : row[2]);
        int[] copies = [.. data.Y.SelectMany((_, i) => Enumerable.Repeat(i, i % 3))];
        var selector = new CvLsSvmSelector().WithStandardization(standardize).WithBalancedClassWeights(balanced).WithAutoGamma();

        var weighted = selector.WithFoldAssignment(data.Folds).WithSampleWeights(data.Y.Select((_, i) => i % 3 * 1.0)).Fit(data.X, data.Y);
        var copied = selector.WithFoldAssignment(Rows.Take(data.Folds, copies)).Fit(Rows.Take(data.X, copies), Rows.Take(data.Y, copies));

        weighted.Gamma.Should().Be(copied.Gamma);
        weighted.SelectedIndices.Should().Equal(copied.SelectedIndices);
        weighted.CrossValidationLoss.ShouldBeNear(copied.CrossValidationLoss);
        weighted.StandardError.ShouldBeNear(copied.StandardError);
        weighted.Model.Weights.ShouldBeNear(copied.Model.Weights);
        weighted.Model.PredictProbability(Data.X).ShouldBeNear(copied.Model.PredictProbability(Data.X));
        weighted.Warnings.Select(warning => warning.Message).Should().Equal(copied.Warnings.Select(warning => warning.Message));
    }

    [Fact]
    public void Weight_k_and_k_copies_choose_the_same_gamma_when_classes_are_balanced()
    {
        double[][] Read(string file) => [.. File.ReadLines(Table.PathOf(file)).Skip(1)
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
        CvSelectionResult<double> Fit(double[][] rows, Func<double[], double> weight) => new CvSvmSelector()
            .WithStandardization().WithAutoGamma().WithBalancedClassWeights()
            .WithFoldAssignment(rows.Select(row => (int)row[5])).WithSampleWeights(rows.Select(weight))
            .Fit(Array.ConvertAll(rows, row => row[..4]), Array.ConvertAll(rows, row => row[4]));

        var weighted = Fit(Read("weights.csv"), row => row[6]);
        var copied = Fit(Read("weights-as-copies.csv"), _ => 1);

        weighted.Gamma.Should().Be(copied.Gamma);
        weighted.CrossValidationLoss.ShouldBeNear(copied.CrossValidationLoss);
    }

    [Fact]
    public void Unusable_weights_are_named()
    {
        void Fit(Func<int, double> weight) =>
            Data.Configure(new CvSvmSelector()).WithBalancedClassWeights().WithSampleWeights(Data.Y.Select((_, i) => weight(i)))
                .Fit(Data.X, Data.Y);

        Fails.With(() => Fit(i => i == 3 ? -1 : 1), "*row 3 is -1*");
        Fails.With(() => Fit(i => i == 3 ? double.NaN : 1), "*row 3 is NaN*");
        Fails.With(() => Fit(i => i == 3 ? double.PositiveInfinity : 1), "*row 3 is Infinity*");
        Fails.With(() => Fit(_ => 0), "*weight 0*");
        Fails.With(() => Fit(i => Data.Folds[i] == 2 ? 0 : 1), "Fold 2 is empty*weight 0*");
        Fails.With(() => Fit(i => Data.Y[i] > 0 ? 0 : 1), "*class '1'*weight 0*");
        Fails.With(() => new CvSvmSelector().WithSampleWeights([1, 2]).Fit(Data.X, Data.Y), "*40 rows*2 sample weights*");
    }
}
