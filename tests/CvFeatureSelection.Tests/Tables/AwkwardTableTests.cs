using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

public class AwkwardTableTests
{
    private static readonly object[][] Pools =
    [
        [0, 1], [true, false], ["a", "B", "b ", "NA", "é", "e\u0301", "\ud800"], ["0", "1", "2", "3+"], [7], ["only"],
        [1e100, -1e100, 0, 1], [1e300, double.NegativeInfinity, 2, 3], [1e-300, 2e-300, 0], [1e15, 1e15 + 1, 1e15 + 2],
        ["$1", "$2.50", "(3)", "4 kg"], ["1/2/2024", "3/4/2024", "2024-05-06"], [DateTime.MinValue, DateTime.MaxValue, DateTime.UnixEpoch],
    ];

    [Fact]
    public void Any_table_gives_a_model_that_scores_it_and_survives_saving_or_else_a_clear_error()
    {
        int fitted = 0;
        foreach (int seed in Enumerable.Range(0, 150))
        {
            var random = new Random(seed);
            int rows = random.Next(3, 45);
            var table = new FeatureTable(Enumerable.Range(0, random.Next(2, 7)).Select(j => Column($"c{j}", rows, random)).ToList());
            var selector = random.Next(6) switch
            {
                0 => new TableSelector().WithRequiredColumns("c1").WithRepeats(1),
                1 => new TableSelector().WithGroupColumn("c1").WithRepeats(1),
                2 => new TableSelector().WithTimeColumn("c1").WithBaseRateCut(),
                3 => Quick.WithTreatment("c1", ColumnTreatment.Categories).WithCompactModel(),
                _ => Quick.WithMinColumns(1).WithRepeats(2),
            };

            var error = Record.Exception(() => Check(selector.WithThreads(1).Fit(table, "c0"), table));

            // Our own refusals name no parameter and speak of no matrix.
            bool isClear = error is ArgumentException { ParamName: null } && !error.Message.Contains(" X");
            (error is null || isClear).Should().BeTrue($"seed {seed} gave {error}");
            fitted += error is null ? 1 : 0;
        }

        fitted.Should().BeGreaterThan(50);
    }

    private static void Check(TableSelectionResult result, FeatureTable table)
    {
        var rows = new NewRows(table, isTrusted: true);
        var predicted = result.Model.PredictRows(rows);

        predicted.Scores.Concat(predicted.Probabilities).SelectMany(row => row).All(double.IsFinite).Should().BeTrue();
        TableModel.FromJson(result.Model.ToJson()).PredictRows(rows).Scores.SelectMany(row => row)
            .Should().Equal(predicted.Scores.SelectMany(row => row));
        result.LowerBound.Should().BeLessThanOrEqualTo(result.CrossValidationLoss);
        result.KeptColumns.All(column => double.IsFinite(column.Importance)).Should().BeTrue();
    }

    private static FeatureColumn Column(string name, int rows, Random random)
    {
        object[] pool = random.Next(4) == 0 ? [.. Normals(random, rows).Cast<object>()] : random.GetItems(Pools, 1)[0];
        double gaps = random.GetItems([0, 0, 0.1, 0.8], 1)[0];
        return FeatureColumn.FromValues(name,
            random.GetItems(pool, rows).Select(cell => random.NextDouble() < gaps ? null : cell).ToList());
    }
}
