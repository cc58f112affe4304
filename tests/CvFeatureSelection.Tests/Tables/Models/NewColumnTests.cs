using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.Models;

/// <summary>Which column of new rows a model takes for which, and how it reads their dates.</summary>
public class NewColumnTests
{
    /// <summary>A model that predicts the second of these columns, whose cells are 0 to 59.</summary>
    private static TableModel OfSecond(params string[] names)
    {
        var random = new Random(0);
        double[] wanted = [.. Enumerable.Range(0, 60).Select(row => row + 0.5)];
        var columns = names.Select((name, j) => Numbers(name, j == 1 ? wanted : Normals(random, 60))).Append(Numbers("y", wanted));
        return TableModel.FromJson(Quick.WithMaxColumns(1).WithStraightModel().Fit(new(columns), "y").Model.ToJson());
    }

    /// <summary>One row, whose cells are 10, 20, ...</summary>
    private static FeatureTable Row(string names) => new(names.Split(';').Select((name, j) => Numbers(name, [10.0 * (j + 1)])));

    [Theory]
    [InlineData("a;a (column 2);a (column 3)", 20)]
    [InlineData("id;x;a;a (column 4);a (column 5)", 40)]
    [InlineData("a;a (column 2);a (column 3);a (column 4)", 20)]
    [InlineData("a;a (column 2)", 20)]
    [InlineData("a (column 3)", 10)]
    [InlineData("a (column 4);a (column 3);a", 20)]
    public void Second_column_of_a_name_is_the_second_of_training(string names, double cell) =>
        OfSecond("a", "a (column 3)", "a (column 4)").Predict(Row(names)).Values[0].Should().BeApproximately(cell, 0.5);

    [Fact]
    public void Repeat_that_the_new_rows_lack_is_named() =>
        Fails.With(() => OfSecond("a", "a (column 3)").Predict(Row("x;a")), "The model needs 'a (column 3)', but*");

    [Fact]
    public void Twin_in_another_letter_case_does_not_stand_in()
    {
        var model = OfSecond("CAT", "Cat");

        model.Predict(Row("CAT;Cat")).Values[0].Should().BeApproximately(20, 0.5);
        Fails.With(() => model.Predict(Row("CAT")), "The model needs 'Cat', but the table has only 'CAT'*");
    }

    [Fact]
    public void Dates_in_an_order_that_training_never_showed_need_to_be_told()
    {
        var model = Quick.WithRequiredColumns("joined").WithMaxColumns(1).Fit(Customers(100), "churn").Model;
        static FeatureTable Joined(params string[] cells) => new(FeatureColumn.FromText("joined", cells));
        double[] Scores(FeatureTable table) => model.Predict(table).ProbabilitiesOf("yes");
        var slashed = Joined("11/03/2021", "02/08/2022 17:30", null);

        Fails.With(() => model.Predict(slashed), "*'11/03/2021'*with the table's WithDayFirstDates or WithMonthFirstDates.");
        Scores(slashed.WithDayFirstDates("joined")).Should().Equal(Scores(Joined("2021-03-11", "2022-08-02 17:30", null)));
        Scores(slashed.WithMonthFirstDates("joined")).Should().Equal(Scores(Joined("2021-11-03", "2022-02-08 17:30", null)));
        model.Predict(Joined("25/03/2021", "26/03/2021", "01/04/2021")).Warnings.Of(WarningKind.UnreadableCells)
            .Should().Contain("WithDayFirstDates");
    }
}
