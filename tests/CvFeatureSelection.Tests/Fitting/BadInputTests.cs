namespace CvFeatureSelection.Tests.Fitting;

public class BadInputTests
{
    private static readonly RandomProblem Data = RandomProblem.Ordinary(8, features: 3);
    private static readonly string[] Names = ["age", "dose", "mass"];
    private static readonly CvSvmSelector Selector = new();

    [Theory]
    [InlineData(double.NaN, "NaN")]
    [InlineData(double.PositiveInfinity, "Infinity")]
    [InlineData(double.NegativeInfinity, "-Infinity")]
    [InlineData(-1.5e200, "-1.5E+200")]
    public void Unusable_value_is_named_by_row_and_column_before_any_search(double value, string text)
    {
        double[][] x = Data.WithColumn(1, (row, i) => i == 17 ? value : row[1]).X;
        var selector = Selector.WithProgress(new Reports(_ => throw new InvalidOperationException("The search began.")));

        Fails.With(() => Cultures.In("sv-SE", () => selector.Fit(x, Data.Y)), $"Row 17, column 1 is {text}. *");
        Fails.With(() => selector.Fit(new FeatureMatrix(x, Names), Data.Y), $"Row 17, feature 'dose' is {text}. *");
        Fails.With(() => selector.Evaluate(x, Data.Y, [0]), "Row 17, column 1*");
    }

    [Fact]
    public void Unusable_value_is_found_in_every_column_of_every_width()
    {
        foreach (int width in Enumerable.Range(1, 17))
        {
            var data = RandomProblem.Ordinary(8, features: width);
            foreach (int j in Enumerable.Range(0, width))
            {
                double[][] x = data.WithColumn(j, (row, i) => i == 39 ? double.NaN : row[j]).X;

                Fails.With(() => Selector.Fit(x, data.Y), $"Row 39, column {j} is NaN. *");
            }
        }
    }

    [Fact]
    public void Column_so_small_that_its_weight_would_overflow_is_refused() =>
        Fails.With(() => Selector.Fit(Data.WithColumn(2, (_, i) => i % 2 * 1e-308).X, Data.Y), "*range of column 2 is 1E-308*Rescale*");

    [Fact]
    public void Misshapen_X_is_refused()
    {
        Fails.With(() => Selector.Fit(new double[][] { [1, 2], [3, 4], [5] }, [0, 1, 0]), "*ragged*row 2 has 1*row 0 has 2*");
        Fails.With(() => Selector.Fit(new double[][] { [1], null }, [0, 1]), "Row 1 is null*");
        Fails.With(() => Selector.Fit(Array.Empty<double[]>(), Array.Empty<int>()), "*empty*0 rows*");
        Fails.With(() => Selector.Fit(new double[2, 0], [0, 1]), "*empty*0 columns*");
        Fails.With(() => Selector.Fit(Data.X, Data.Y[1..]), "*40 rows*39 labels*");
        Fails.With(() => Selector.Fit((double[][])null, Data.Y), "*null*'x'*");
        Fails.With(() => Selector.Fit((FeatureMatrix)null, Data.Y), "*null*'x'*");
        Fails.With(() => Selector.Fit<int>(Data.X, null), "*null*'y'*");
    }

    [Fact]
    public void Names_must_be_distinct_and_one_a_column()
    {
        Fails.With(() => _ = new FeatureMatrix(Data.X, ["a", "b"]), "*2 names*3 columns*");
        Fails.With(() => _ = new FeatureMatrix(Data.X, ["a", "b", "a"]), "Columns 0 and 2*'a'*");
        Fails.With(() => _ = new FeatureMatrix(Data.X, ["a", null, "c"]), "Column 1*null*");
    }

    [Fact]
    public void Labels_must_take_two_values()
    {
        Fails.With(() => Selector.Fit(Data.X, Data.Labels("x", "x")), "*one class*'x'*");
        Fails.With(() => Selector.Fit(Data.X, [.. Data.Y[..39], 2]), "Row 39*third class, '2'*");
        Fails.With(() => Selector.Fit(Data.X, Data.Labels("x", null)), "*row 4 is null*");
        Fails.With(() => Selector.Fit(Data.X, Data.Labels(0, double.NaN)), "*row 4 is NaN*");
        Fails.With(() => Selector.Fit(Data.X, Data.Labels<object>("x", 1)), "*no order*WithPositiveLabel*");
        Fails.With(() => Selector.WithPositiveLabel("Yes").Fit(Data.X, Data.Labels("no", "yes")), "*'Yes'*neither*'no' and 'yes'*");
    }

    [Fact]
    public void Unusable_folds_are_named()
    {
        int[] onePositive = [.. Data.Y.Select((_, i) => i == 6 ? 1 : 0)];

        Fails.With(() => Selector.WithFoldAssignment(Data.Folds).Fit(Data.X, onePositive), "*fold 2 have no row of class '1'*");
        Fails.With(() => Selector.WithFolds(FoldScheme.ForwardInTime(9)).Fit(Data.X, Data.Y), "*fold 0 have no row of class '1'*");
        Fails.With(() => Selector.WithFolds(41).Fit(Data.X, Data.Y), "41 folds*40*empty*");
        Fails.With(() => Selector.WithFolds(FoldScheme.ForwardInTime(int.MaxValue)).Fit(Data.X, Data.Y), "*40*empty*");
        Fails.With(() => Selector.WithFolds(FoldScheme.Grouped(3, Data.Y)).Fit(Data.X, Data.Y), "*3 groups*there are 2*");
        Fails.With(() => Selector.WithFoldAssignment([0, 1]).Fit(Data.X, Data.Y), "*2 rows*40*");
        Fails.With(() => Selector.WithFoldAssignment([0, 1, 3]), "Fold 2 is empty*");
        Fails.With(() => Selector.WithFoldAssignment([1, 2, int.MaxValue]), "Fold 0 is empty*from 0*");
        Fails.With(() => Selector.WithFoldAssignment([0, -1, 1]), "Row 1 is in fold -1*");
        Fails.With(() => Selector.WithFoldAssignment([0, 0]), "*at least 2 folds*");
        Fails.With(() => Selector.WithFolds(1), "*at least 2 folds*");
        Fails.With(() => FoldScheme.Grouped(2, ["a", null]), "*row 1 is null*");
        Fails.With<InvalidOperationException>(() => FoldScheme.LeaveOneOut.Repeat(2), "*repeated*");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Gamma_must_be_finite_and_above_0(double gamma)
    {
        Fails.With(() => Selector.WithGamma(gamma), "Gamma is *above 0*'gamma')");
        Fails.With(() => Selector.WithGammaGrid(1, gamma), "Gamma is *above 0*'gammas')");
    }

    [Fact]
    public void Option_out_of_range_is_refused()
    {
        Fails.With(() => Selector.WithGammaGrid(), "*empty*");
        Fails.With(() => Selector.WithTimeLimit(TimeSpan.FromSeconds(-1)), "*time limit*negative*");
        Fails.With(() => Selector.WithThreads(0), "*0*1*");
        Fails.With(() => Selector.WithAlternatives(0), "*0*1*");
        Fails.With(() => Selector.WithMaxFeatures(-1), "*negative*");
        Fails.With(() => Selector.Evaluate(Data.X, Data.Y, [3]), "*feature 3*0 to 2*");
    }

    [Fact]
    public void Prediction_refuses_rows_that_are_not_like_the_fitted_ones()
    {
        var result = Selector.WithMinFeatures(3).Fit(new FeatureMatrix(Data.WithColumn(0, (row, _) => row[0] / 10).X, Names), Data.Y);

        Fails.With(() => result.Model.Predict([1, 2]), "*2 values*fitted on 3*");
        Fails.With(() => result.Model.PredictProbability(new double[2, 4]), "*4 values*fitted on 3*");
        Fails.With(() => result.Transform(new double[2, 4]), "*4 values*fitted on 3*");
        Fails.With(() => result.Model.Predict(new double[][] { [1, 2, 3], [1, double.NaN, 3] }), "Row 1, column 1 ('dose') is NaN*");
        Fails.With(() => result.Model.Predict(new FeatureMatrix(Data.X, ["age", "mass", "dose"])), "Column 1 is 'mass'*'dose'*");
        Fails.With(() => result.Model.Predict([double.MaxValue, 0, 0]), "*overflows*");
    }
}
