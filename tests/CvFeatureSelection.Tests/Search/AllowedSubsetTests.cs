using System.Numerics;

namespace CvFeatureSelection.Tests.Search;

public class AllowedSubsetTests
{
    [Fact]
    public void Count_and_list_heed_groups_sizes_and_budgets()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            Input[] inputs =
                [.. Enumerable.Range(0, random.Next(10)).Select(j => new Input($"{j}", [j], random.Next(5), random.Next(1, 4)))];
            double budget = trial % 2 == 0 ? double.PositiveInfinity : random.Next(15);
            var constraints = new Constraints([], inputs, random.Next(6), random.Next(5, 20), budget);
            string[] expected = [.. Naive.Subsets(inputs.Length)
                .Where(subset => subset.Sum(j => inputs[j].Size) is var size && size >= constraints.Min && size <= constraints.Max)
                .Where(subset => subset.Sum(j => inputs[j].Cost) <= budget)
                .Select(subset => string.Join(' ', subset)).Order()];

            constraints.List(Deadline.Never).Select(subset => string.Join(' ', subset)).Order().Should().Equal(expected);
            constraints.AreFew(4, Deadline.Never).Should().Be(expected.Length <= 16);
            (constraints.Cheapest() is null).Should().Be(expected is []);
            double most = double.IsFinite(budget) ? 1 << inputs.Length : expected.Length;
            Math.Round(Math.Pow(2, constraints.Log2Count())).Should().BeInRange(expected.Length, most);
        }
    }

    [Fact]
    public void Tight_budget_is_counted_within_a_few_bits()
    {
        Input[] inputs = [.. Enumerable.Range(0, 500).Select(j => new Input($"{j}", [j], Cost: 1))];
        double exact = BigInteger.Log(1 + 500 + 500 * 499 / 2 + 500 * 499 * 498 / 6, 2);

        new Constraints([], inputs, 0, 500, Budget: 3).Log2Count().Should().BeInRange(exact, exact + 3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Wide_data_is_proven_when_groups_or_a_budget_leave_few_subsets(bool byBudget)
    {
        // 140 variables of three levels each, and room for one of them: 141 subsets of 420 columns.
        string[][] cells = [.. File.ReadLines(Table.PathOf("many-groups.csv")).Skip(1).Select(line => line.Split(','))];
        double[][] x = [.. cells.Select(row => row[..^1].SelectMany(cell => "abc".Select(level => cell[0] == level ? 1.0 : 0)).ToArray())];
        int[] y = [.. cells.Select(row => row[^1] == "1" ? 1 : -1)];
        int[][] groups = [.. Enumerable.Range(0, 420).Chunk(3)];
        var selector = groups.Aggregate(new CvSvmSelector(), (grouped, group) => grouped.WithFeatureGroup(group));
        selector = byBudget ? selector.WithBudget(Enumerable.Repeat(1.0, 420), 5) : selector.WithMaxFeatures(3);

        var result = selector.Fit(x, y);

        var oracle = new Naive(x, y, Split.Around(y.Length, result.HeldOutRows)) { Hinge = true };
        result.ShouldBe(groups.Append([]).Select(oracle.Score).MinBy(score => score.Loss));
    }
}
