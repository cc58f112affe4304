namespace CvFeatureSelection.Tests.Options;

public class ConstraintTests
{
    private static readonly RandomProblem Data = RandomProblem.Ordinary(4) with { Hinge = true };
    private static readonly FeatureMatrix Named = new(Data.X, ["a", "b", "c", "d", "e", "f"]);
    private static readonly CvSvmSelector Selector = Data.Configure(new CvSvmSelector());

    [Fact]
    public void Names_and_indices_mix_and_calls_add_up()
    {
        var result = Selector.WithRequiredFeatures("b").WithRequiredFeatures(5).WithExcludedFeatures("a").WithFeatureGroup("c", "d")
            .Fit(Named, Data.Y);

        result.ShouldBe(Data.Naive.Rank(s => s.Contains(1) && s.Contains(5) && !s.Contains(0) && s.Contains(2) == s.Contains(3)).First());
    }

    [Fact]
    public void Required_features_are_in_every_result_even_on_pure_noise()
    {
        double[][] noise = RandomProblem.Ordinary(5).X;
        var selector = new CvSvmSelector().WithRequiredFeatures(1, 3).WithAlternatives(100).WithOneStandardErrorRule();

        var result = selector.Fit(noise, Data.Y);

        result.Alternatives.Concat(result.BestOfEachSize).Select(subset => subset.SelectedIndices)
            .Concat(result.History.Select(step => step.SelectedIndices))
            .Should().AllSatisfy(subset => subset.Should().Contain([1, 3]));
        selector.Fit(noise, Data.Y, new CancellationToken(canceled: true)).SelectedIndices.Should().Contain([1, 3]);
    }

    [Fact]
    public void Costs_that_meet_the_budget_but_for_round_off_fit_it() =>
        Selector.WithBudget([0.1, 0.2, 1, 1, 1, 1], 0.3).WithMinFeatures(2).Fit(Named, Data.Y).SelectedNames.Should().Equal("a", "b");

    [Fact]
    public void Contradiction_is_an_error_that_names_the_conflict()
    {
        double[] costs = [1, 2, 3, 4, 5, 6];

        Check(Selector.WithMinFeatures(4).WithMaxFeatures(3), "least size, 4, is above the greatest, 3");
        Check(Selector.WithMinFeatures(7), "least size is 7*only 6");
        Check(Selector.WithMinFeatures(5).WithExcludedFeatures(0).WithFeatureGroup(0, 1), "least size is 5*only 4");
        Check(Selector.WithRequiredFeatures(2).WithExcludedFeatures("c"), "'c' is both required and excluded");
        Check(Selector.WithRequiredFeatures(0).WithExcludedFeatures(2).WithFeatureGroup(0, 1).WithFeatureGroup(1, 2), "'a'*'c'*group");
        Check(Selector.WithRequiredFeatures(0).WithFeatureGroup(0, 1).WithMaxFeatures(1), "greatest size is 1*'a'*'b'");
        Check(Selector.WithRequiredFeatures(4, 5).WithBudget(costs, 10), "budget is 10*'e'*'f'*cost 11");
        Check(Selector.WithMinFeatures(3).WithBudget(costs, 5), "budget is 5*least size, 3*at least 6");
        Check(Selector.WithFeatureGroup(0, 1, 2).WithFeatureGroup(3, 4, 5).WithMinFeatures(1).WithMaxFeatures(2), "whole groups*1 to 2");

        static void Check(CvSvmSelector selector, string conflict) =>
            Fails.With(() => selector.Fit(Named, Data.Y), $"The constraints conflict: *{conflict}*");
    }

    [Fact]
    public void Unknown_feature_or_unusable_cost_is_named()
    {
        Fails.With(() => Selector.WithRequiredFeatures(6).Fit(Named, Data.Y), "*required feature 6*0 to 5*");
        Fails.With(() => Selector.WithExcludedFeatures(-1).Fit(Named, Data.Y), "*excluded feature -1*");
        Fails.With(() => Selector.WithFeatureGroup("a", "A").Fit(Named, Data.Y), "*grouped feature 'A'*");
        Fails.With(() => Selector.WithRequiredFeatures("a").Fit(Data.X, Data.Y), "*'a'*no names*");
        Fails.With(() => Selector.WithBudget([1, 2], 3).Fit(Named, Data.Y), "*6 features*2 costs*");
        Fails.With(() => Selector.WithBudget([1, -2], 3), "*feature 1 is -2*");
        Fails.With(() => Selector.WithBudget([1, 2], double.NaN), "*budget is NaN*");
    }

    [Fact]
    public void Asking_for_more_alternatives_than_there_are_subsets_gives_them_all() =>
        Selector.WithAlternatives(10_000).WithMaxFeatures(2).Fit(Named, Data.Y).Alternatives.Should().HaveCount(1 + 6 + 15);
}
