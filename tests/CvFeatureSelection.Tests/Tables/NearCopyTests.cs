using System.Globalization;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

public class NearCopyTests
{
    private const int Rows = 400;

    [Fact]
    public void Dates_a_day_apart_both_stay_and_their_difference_is_found()
    {
        var random = new Random(1);
        int[] stay = Draw(random, 2);
        DateTime[] admitted = [.. Draw(random, 1500).Select(day => new DateTime(2020, 1, 1).AddDays(day))];
        var table = new FeatureTable(
            FeatureColumn.FromDates("admitted", admitted),
            FeatureColumn.FromDates("discharged", admitted.Zip(stay, (day, days) => day.AddDays(days))),
            Numbers("noise", Normals(random, Rows)),
            FeatureColumn.FromBooleans("overnight", stay.Select(days => days == 1)));

        var result = Quick.Fit(table, "overnight");

        result.SelectedColumns.Should().Contain(["admitted", "discharged"]);
        result.Warnings.Kinds().Should().NotContain(WarningKind.DuplicateColumns);
    }

    /// <summary>The second column is scale · (the first + unit · a count).</summary>
    [Theory]
    [InlineData(1, 1, 2)]
    [InlineData(1, 1, 3)]
    [InlineData(-1, 1, 2)]
    [InlineData(24, 1, 2)]
    [InlineData(86_400, 1, 2)]
    [InlineData(2.54, 1, 2)]
    [InlineData(0.01, 1, 2)]
    [InlineData(2, 0.5, 2)]
    [InlineData(1, 0.3, 2)]
    public void Column_that_adds_a_small_count_is_no_copy(double scale, double unit, int levels)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            int[] first = Draw(random, 3000);
            var second = first.Zip(Draw(random, levels), (value, count) => Math.Round(scale * (value + unit * count), 2));

            IsCopy([.. first.Select(value => (double)value)], [.. second]).Should().BeFalse($"of seed {seed}");
        }
    }

    [Fact]
    public void Timestamps_that_are_minutes_apart_are_no_copies()
    {
        var random = new Random(2);
        double[] start = [.. Draw(random, 100_000_000).Select(second => 19_000 + second / 86_400.0)];
        double[] end = [.. start.Zip(Draw(random, 180), (day, seconds) => day + seconds / 86_400.0)];

        IsCopy(start, end).Should().BeFalse();
    }

    [Theory]
    [InlineData(2.54, 0, 0, 0)]
    [InlineData(1.8, 32, 1, 1)]
    [InlineData(1 / 1.8, -17.78, 1, 1)]
    [InlineData(1.25, 0, 2, 2)]
    [InlineData(1.5, 0, 0, 0)]
    [InlineData(0.1, 0, 0, 0)]
    [InlineData(1, 273.15, 1, 2)]
    [InlineData(-0.4536, 0, 1, 3)]
    [InlineData(60, 0, 0, 0)]
    public void Rounded_copy_in_other_units_is_left_out(double scale, double offset, int decimals, int copyDecimals)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            double[] first = [.. Draw(new Random(seed), 20_000).Select(steps => Math.Round(steps / Math.Pow(10, decimals), decimals))];

            IsCopy(first, [.. first.Select(value => Math.Round(scale * value + offset, copyDecimals))]).Should().BeTrue($"of seed {seed}");
        }
    }

    [Fact]
    public void Copy_in_single_precision_or_of_few_digits_is_left_out()
    {
        double[] first = [.. Normals(new Random(3), Rows).Select(value => value / 1000)];
        static double Cut(double value) => double.Parse(FormattableString.Invariant($"{value:G11}"), CultureInfo.InvariantCulture);

        IsCopy(first, [.. first.Select(value => (double)(float)(2.54 * value))]).Should().BeTrue();
        IsCopy(first, [.. first.Select(value => Cut(2.54 * value))]).Should().BeTrue();
        IsCopy(first, [.. first.Select(value => 1e6 + value / 3)]).Should().BeTrue();
    }

    private static int[] Draw(Random random, int below) => [.. Enumerable.Range(0, Rows).Select(_ => random.Next(below))];

    private static bool IsCopy(double[] first, double[] second)
    {
        var table = new FeatureTable(Numbers("a", first), Numbers("b", second), Numbers("y", Normals(new Random(9), Rows)));
        return Quick.Screen(table, "y").Column("b").Use == ColumnUse.LeftOut;
    }
}
