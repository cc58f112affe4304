using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.Wide;

public class CopyIndexTests
{
    [Theory]
    [InlineData(12)]
    [InlineData(60)]
    [InlineData(1100)]
    public void Index_finds_the_original_that_a_comparison_with_every_column_finds(int rows)
    {
        var random = new Random(rows);
        Func<double, double>[] shapes =
            [x => x, Math.Exp, x => Math.Round(x), x => Math.Max(0, x - 1), x => x > 1.2 ? double.NaN : Math.Sin(3 * x)];
        var columns = new List<double[]>();
        for (int j = 0; j < 300; j++)
        {
            double factor = random.Next(2) == 0 ? 2.54 : -1.8;
            columns.Add(j < 20 || j % 2 == 0
                ? [.. Normals(random, rows).Select(shapes[random.Next(shapes.Length)]).Select(x => Math.Round(x, 2))]
                : [.. columns[random.Next(j)].Select(x => Math.Round(factor * x + 32, 2))]);
        }

        var index = new CopyIndex();
        var kept = new List<QuantityColumn>();
        int copies = 0;
        foreach (var column in columns.Select(Read).Where(column => column.Varies))
        {
            var expected = kept.Find(earlier => ScaledCopies.Match(earlier.Ranged, column.Ranged));
            index.Admit(column).Should().BeSameAs(expected);
            kept.AddRange(expected is null ? [column] : []);
            copies += expected is null ? 0 : 1;
        }

        copies.Should().BeGreaterThan(50);
    }

    private static QuantityColumn Read(double[] values) =>
        (QuantityColumn)ReadColumn.Of(new(Numbers("x", values), 0, Treatment: null, IsRequired: false, Cost: 0), new NumberReading());
}
