using MathNet.Numerics.LinearAlgebra.Double;

namespace CvFeatureSelection.Tests.Fitting;

public class InputTests
{
    private static readonly RandomProblem Data = RandomProblem.Ordinary(7) with { Hinge = true };
    private static readonly CvSvmSelector Selector = Data.Configure(new CvSvmSelector());
    private static readonly NaiveScore Best = Data.Naive.Rank().First();

    private enum Outcome { Well = 1, Ill = 2 }

    [Fact]
    public void Every_shape_of_X_gives_the_same_fit_and_predictions()
    {
        var matrix = DenseMatrix.OfRowArrays(Data.X);
        double[] scores = [.. Data.X.Select(row => Best.Model.Bias + row.Zip(Best.Model.Weights, (value, weight) => value * weight).Sum())];
        foreach (var x in new FeatureMatrix[] { Data.X, matrix.ToArray(), matrix, SparseMatrix.OfMatrix(matrix) })
        {
            var result = Selector.Fit(x, Data.Y.ToList());

            result.ShouldBe(Best);
            result.Model.DecisionFunction(x).ShouldBeNear(scores);
            result.Model.Predict(x).Should().Equal(scores.Select(Math.Sign));
            result.Transform(x).SelectMany(row => row).Should().Equal(Data.X.SelectMany(row => Rows.Take(row, Best.Subset)));
        }
    }

    [Fact]
    public void Array_whose_indices_do_not_start_at_0_is_read_from_its_start()
    {
        // Spreadsheet interop returns such arrays.
        var x = (double[,])Array.CreateInstance(typeof(double), [40, 6], [1, 1]);
        Buffer.BlockCopy(DenseMatrix.OfRowArrays(Data.X).ToArray(), 0, x, 0, 40 * 6 * sizeof(double));

        Selector.Fit(x, Data.Y).ShouldBe(Best);
    }

    [Fact]
    public void Result_describes_the_subset_in_every_form()
    {
        string[] names = ["a", "b", "c", "d", "e", "f"];

        var result = Selector.Fit(new FeatureMatrix(Data.X, names), Data.Y);

        result.Mask.Should().Equal(names.Select((_, j) => Best.Subset.Contains(j)));
        result.SelectedNames.Should().Equal(Rows.Take(names, Best.Subset));
        result.FoldModels.Should().HaveCount(4);
        result.FoldModels.Zip(Best.FoldModels).ToList().ForEach(fold => fold.First.ShouldBe(fold.Second));
        (result.LowerBound, result.Gap, result.Gamma, result.Method).Should().Be((result.CrossValidationLoss, 0, 100, "CV-SVM"));
        result.Elapsed.Should().BePositive();
    }

    [Fact]
    public void Any_two_labels_work_and_the_greater_is_positive()
    {
        Check(0, 1);
        Check(-1.0, 1.0);
        Check(false, true);
        Check('n', 'y');
        Check("Z", "a");
        Check(Outcome.Well, Outcome.Ill);
        Check<object>(2L, 10L);

        static void Check<T>(T negative, T positive)
        {
            var model = Selector.Fit(Data.X, Data.Labels(negative, positive)).Model;

            (model.NegativeLabel, model.PositiveLabel).Should().Be((negative, positive));
            model.Weights.ShouldBeNear(Best.Model.Weights);
            model.Predict(Data.X).Should().Equal(model.DecisionFunction(Data.X).Select(score => score >= 0 ? positive : negative));
        }
    }

    [Fact]
    public void Naming_the_other_class_positive_negates_the_model_and_nothing_else()
    {
        string[] y = Data.Labels("no", "yes");
        var usual = new CvSvmSelector().Fit(Data.X, y);

        var swapped = new CvSvmSelector().WithPositiveLabel("no").Fit(Data.X, y);

        swapped.Model.PositiveLabel.Should().Be("no");
        swapped.CrossValidationLoss.ShouldBeNear(usual.CrossValidationLoss);
        swapped.Model.Weights.ShouldBeNear(usual.Model.Weights.Select(weight => -weight));
        swapped.Model.Predict(Data.X).Should().Equal(usual.Model.Predict(Data.X));
        swapped.Model.PredictProbability(Data.X).ShouldBeNear(usual.Model.PredictProbability(Data.X).Select(p => 1 - p));
    }

    [Fact]
    public void Score_of_exactly_0_predicts_the_positive_class()
    {
        var model = new CvSvmSelector().WithFoldAssignment([0, 0, 1, 1]).Fit(Rows.Column([5, 5, 5, 5]), [0, 1, 0, 1]).Model;

        (model.DecisionFunction([5]), model.Predict([5])).Should().Be((0, 1));
    }

    [Fact]
    public void Any_subset_is_scored_without_a_search()
    {
        foreach (int[] subset in Naive.Subsets(6))
        {
            var scored = Selector.WithMaxFeatures(1).WithExcludedFeatures(0).Evaluate(Data.X, Data.Y, [.. subset.Reverse(), .. subset]);

            scored.SelectedIndices.Should().Equal(subset);
            scored.FoldLosses.ShouldBeNear(Data.Naive.Score(subset).FoldLosses);
            scored.Status.Should().Be(SelectionStatus.Unproven);
        }
    }

    [Fact]
    public void Callers_arrays_are_never_changed()
    {
        RandomProblem Make() => RandomProblem.Awkward(11).Weighted(1);
        var (used, fresh) = (Make(), Make());

        used.Configure(new CvSvmSelector()).WithStandardization().WithBalancedClassWeights().WithAutoGamma().WithRefit()
            .Fit(used.X, used.Y).Model.PredictProbability(used.X);

        used.X.SelectMany(row => row).Should().Equal(fresh.X.SelectMany(row => row));
        used.Y.Concat(used.Folds).Should().Equal(fresh.Y.Concat(fresh.Folds));
        used.Weights.Should().Equal(fresh.Weights);
    }

    [Fact]
    public void Everything_works_through_dynamic()
    {
        dynamic selector = new CvSvmSelector();

        dynamic result = selector.WithFoldAssignment(Data.Folds).WithGamma(100).WithAlternatives(2).WithBestOfEachSize()
            .WithExcludedFeatures(Array.Empty<int>()).WithFeatureEffects().Fit(Data.X, Data.Y);

        ((CvSelectionResult<int>)result).ShouldBe(Best);
        ((int)result.Model.Predict(Data.X[0])).Should().Be(((int[])result.Model.Predict(Data.X))[0]);
        ((double)selector.WithFoldAssignment(Data.Folds).Evaluate(Data.X, Data.Y, Best.Subset).CrossValidationLoss).ShouldBeNear(Best.Loss);

        // The binder sees only the public members of a list's own class, not those of its interfaces.
        object[] owners =
            [result, result.Model, result.Alternatives[0], result.History[0], LinearModel.FromJson<int>(result.Model.ToJson())];
        foreach (object owner in owners)
        {
            foreach (var list in owner.GetType().GetProperties().Where(property => property.PropertyType.IsInterface))
            {
                dynamic value = list.GetValue(owner);
                ((int)value.Count).Should().Be(((System.Collections.IEnumerable)value).Cast<object>().Count(), list.Name);
            }
        }
    }
}
