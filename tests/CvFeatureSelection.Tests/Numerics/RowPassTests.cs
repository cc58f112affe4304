namespace CvFeatureSelection.Tests.Numerics;

/// <summary>The vectorised passes over the rows give what their plain forms do.</summary>
public class RowPassTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(64)]
    [InlineData(77)]
    public void Dot_product_has_the_same_bits_whichever_columns_stand_beside_it(int length)
    {
        const int Columns = 11, Stride = 80;
        var random = new Random(length);
        double[] x = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)];
        double[] columns = [.. Enumerable.Range(0, Columns * Stride).Select(_ => random.NextDouble() - 0.5)];
        double[] products = new double[Columns];

        Vectorized.Dots<Scalar>(x.AsSpan().AsScalars(), columns.AsSpan().AsScalars(), Stride, products.AsSpan().AsScalars());

        for (int k = 0; k < Columns; k++)
        {
            products[k].Should().BeApproximately(x.Select((value, i) => value * columns[k * Stride + i]).Sum(), 1e-14);
            products[k].Should().Be(Vectorized.Dot<Scalar>(x.AsSpan().AsScalars(), columns.AsSpan(k * Stride).AsScalars()).Sum);
        }
    }

    [Theory]
    [InlineData(new[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 })]
    [InlineData(new[] { 2, 3, 4, 5, 6, 7, 8, 9, 10 })]
    [InlineData(new[] { 0, 1, 2, 4, 5, 6, 7, 8, 10 })]
    [InlineData(new int[0])]
    public void Sum_of_rows_is_the_sum_of_the_rows_read_one_by_one(int[] features)
    {
        var problem = RandomProblem.Ordinary(1, features: 11).ToProblem();
        var fold = problem.Equations(problem.Cache<Scalar>().Only(features, Deadline.Never))[0];
        double[] sum = new double[features.Length + 1], expected = new double[sum.Length], row = new double[sum.Length];

        foreach (int i in problem.Folds.HeldOut(0))
        {
            fold.AddRow(i, factor: i - 7.5, sum.AsSpan().AsScalars());
            fold.ReadRow(i, factor: i - 7.5, row.AsSpan().AsScalars());
            expected = [.. expected.Zip(row, (before, value) => before + value)];
        }

        sum.Should().Equal(expected);
    }

    [Theory]
    [InlineData(1, 32)]
    [InlineData(25, 800)]
    [InlineData(32_767, 1_048_544)]
    [InlineData(1_000_000, 1 << 20)]
    public void Pass_reads_the_clock_once_for_each_32768_values_and_at_most_once_a_step(int valuesPerStep, int expectedReadings)
    {
        int readings = 0;
        var deadline = new Deadline(TimeSpan.FromHours(1), default, new FakeClock { OnRead = _ => readings++ });
        readings = 0;

        for (int step = 0; step < 1 << 20; step++)
        {
            deadline.ThrowIfDue(step, valuesPerStep);
        }

        readings.Should().Be(expectedReadings);
    }
}
