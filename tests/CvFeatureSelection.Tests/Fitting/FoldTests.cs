namespace CvFeatureSelection.Tests.Fitting;

public class FoldTests
{
    private static readonly RandomProblem Data = RandomProblem.Ordinary(10, rows: 53, features: 3) with { Hinge = true };
    private static readonly int[] AllRows = [.. Enumerable.Range(0, 53)];

    [Fact]
    public void Default_is_five_stratified_folds_at_gamma_100()
    {
        var result = new CvSvmSelector().Fit(Data.X, Data.Y);

        ShouldPartition(result.HeldOutRows, 5);
        Spread(result.HeldOutRows.Select(fold => fold.Count(i => Data.Y[i] > 0))).Should().BeLessThan(2);
        Spread(result.HeldOutRows.Select(fold => fold.Count(i => Data.Y[i] < 0))).Should().BeLessThan(2);
        result.ShouldBe((Data.Naive with { Splits = Split.Around(53, result.HeldOutRows) }).Rank().First());
    }

    [Fact]
    public void Seed_fixes_the_shuffle()
    {
        foreach (var scheme in new[] { FoldScheme.Stratified(4), FoldScheme.Plain(4), FoldScheme.Grouped(4, AllRows.Select(i => i / 2)) })
        {
            Folds(scheme, seed: 1)[0].Should().Equal(Folds(scheme, seed: 1)[0]).And.NotEqual(Folds(scheme, seed: 2)[0]);
        }
    }

    [Fact]
    public void Plain_folds_ignore_the_labels()
    {
        var others = new CvSvmSelector().WithFolds(FoldScheme.Plain(4)).Fit(Data.X, [.. AllRows.Select(i => i % 2)]).HeldOutRows;

        ShouldPartition(others, 4);
        Folds(FoldScheme.Plain(4)).Should().BeEquivalentTo(others, options => options.WithStrictOrdering());
    }

    [Fact]
    public void Leave_one_out_holds_out_each_row_alone() =>
        new CvSvmSelector().WithFolds(FoldScheme.LeaveOneOut).Fit(Data.X, Data.Y)
            .ShouldBe((Data.Naive with { Splits = Split.Of(AllRows) }).Rank().First());

    [Fact]
    public void Group_folds_never_part_a_group()
    {
        string[] patients = [.. AllRows.Select(i => $"patient {i * i % 17}")];

        var folds = Folds(FoldScheme.Grouped(3, patients));

        folds.SelectMany(fold => fold).Order().Should().Equal(AllRows);
        folds.SelectMany(fold => Rows.Take(patients, fold).Distinct()).Should().OnlyHaveUniqueItems();
        Spread(folds.Select(fold => fold.Count)).Should().BeLessThanOrEqualTo(patients.CountBy(p => p).Max(group => group.Value));
    }

    [Fact]
    public void Each_repeat_is_a_new_partition()
    {
        var folds = Folds(FoldScheme.Stratified(4).Repeat(3));

        folds.Chunk(4).Should().HaveCount(3).And.AllSatisfy(repeat => ShouldPartition(repeat, 4));
        folds.Select(fold => string.Join(' ', fold)).Should().OnlyHaveUniqueItems();
    }

    private static IReadOnlyList<IReadOnlyList<int>> Folds(FoldScheme scheme, int seed = 0) =>
        new CvSvmSelector().WithFolds(scheme).WithSeed(seed).Fit(Data.X, Data.Y).HeldOutRows;

    private static int Spread(IEnumerable<int> counts) => counts.Max() - counts.Min();

    private static void ShouldPartition(IReadOnlyList<IReadOnlyList<int>> folds, int count)
    {
        folds.Should().HaveCount(count);
        folds.SelectMany(fold => fold).Order().Should().Equal(AllRows);
        Spread(folds.Select(fold => fold.Count)).Should().BeLessThan(2);
    }
}
