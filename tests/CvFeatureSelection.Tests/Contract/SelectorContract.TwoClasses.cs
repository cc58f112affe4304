namespace CvFeatureSelection.Tests.Contract;

/// <summary>What the selectors for two classes promise besides.</summary>
public partial class SelectorContract
{
    public static TheoryData<string> TwoClasses => [.. Subject.Names.Where(name => Subject.Named(name).Task == TaskKind.TwoClasses)];

    [Theory]
    [MemberData(nameof(TwoClasses))]
    public void Labels_come_back_in_their_own_type_and_the_positive_one_can_be_set(string name)
    {
        IFeatureSelector selector = Subject.Named(name).Selector;
        IFeatureSelector illIsPositive = Subject.Named(name).Selector.WithPositiveLabel("ill");
        string[] words = Array.ConvertAll(y, value => value >= 0 ? "ill" : "well");
        var numbers = selector.Fit(x, Draw(80, 0).Y).Model;

        var byOrder = selector.Fit(x, words).Model;
        var named = illIsPositive.Fit(x, words).Model;

        byOrder.PositiveLabel.Should().Be("well");
        named.PositiveLabel.Should().Be("ill");
        named.Weights.Should().Equal(numbers.Weights);
        byOrder.Weights.Should().Equal(numbers.Weights, (actual, weight) => Math.Abs(actual + weight) < 1e-6);
        byOrder.Predict(x).Should().Equal(numbers.Predict(x).Select(label => label > 0 ? "ill" : "well"));
    }

    [Theory]
    [MemberData(nameof(TwoClasses))]
    public void Third_class_is_refused_with_the_way_to_the_other_tasks(string name)
    {
        IFeatureSelector selector = Subject.Named(name).Selector;

        Fails.With(
            () => selector.Fit(x, [.. Draw(80, 0).Y[..79], 2]), "Row 79 has a third class*CvMulticlassSelector*CvRegressionSelector*");
    }
}
