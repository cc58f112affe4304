using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet.Tests;

public class TablePipelineTests
{
    private static readonly TableSelector Selector =
        new TableSelector().WithEstimate(false).WithInteractionCheck(false).WithRepeats(1).WithThreads(1);

    private static readonly string[] Features = ["Age", "Plan", "Member", "Joined", "Wait", "Visits"];
    private static readonly Customer[] Training = Customers(200, seed: 0), Fresh = Customers(40, seed: 1);

    private readonly MLContext ml = new(seed: 0);

    private static Customer[] Customers(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            float age = 20 + 50 * random.NextSingle();
            int plan = random.Next(3);
            double value = (age - 45) / 10 + plan - 1 + random.NextDouble();
            return new Customer
            {
                Age = i % 10 == 0 ? float.NaN : age,
                Plan = i % 11 == 0 ? "" : new[] { "basic", "plus", "it's \"gold\"\n" }[plan],
                Member = random.Next(2) == 0,
                Joined = new DateTime(2020, 1, 1).AddHours(random.Next(30_000)),
                Wait = TimeSpan.FromMinutes(random.Next(5000)),
                Visits = random.Next(9),
                Value = value,
                Churn = value > 0.5 ? "yes" : "no",
                Left = value > 0.5,
                Tier = value switch { < -0.3 => "low", < 1.3 => "middle", _ => "high" },
            };
        })];
    }

    private static TableSelector Of(string label) =>
        Selector.WithExcludedColumns(new[] { "Value", "Churn", "Left", "Tier" }.Except([label]));

    private static TableModel Fit(string label) =>
        Of(label).WithRequiredColumns(Features).Fit(FeatureTable.FromRecords(Training), label).Model;

    private static ITransformer Reloaded(ITransformer transformer, IDataView input)
    {
        using var file = new MemoryStream();
        new MLContext().Model.Save(transformer, input.Schema, file);
        return new MLContext().Model.Load(file, out _);
    }

    private IDataView View(Customer[] rows) => ml.Data.LoadFromEnumerable(rows);

    /// <summary>As it was fitted, and as it is after saving and loading.</summary>
    private ITransformer[] BothWays(IEstimator<ITransformer> estimator)
    {
        var fitted = estimator.Fit(View(Training));
        return [fitted, Reloaded(fitted, View(Training))];
    }

    [Fact]
    public void Selected_columns_are_kept_and_feed_a_trainer()
    {
        var selector = Of("Left").WithMaxColumns(2);
        var select = ml.Transforms.FeatureSelection.SelectTableColumns(selector, "Left");
        var pipeline = select.Append(ml.Transforms.Categorical.OneHotEncoding("Plan")).Append(ml.Transforms.ReplaceMissingValues("Age"))
            .Append(ml.Transforms.Concatenate("Features", "Age", "Plan"))
            .Append(ml.BinaryClassification.Trainers.LbfgsLogisticRegression("Left"));

        select.Fit(View(Training)).Result.CrossValidationLoss.Should()
            .Be(selector.Fit(FeatureTable.FromRecords(Training), "Left").CrossValidationLoss);
        BothWays(select).Should().AllSatisfy(keeper =>
            keeper.Transform(View(Fresh)).Schema.Select(column => column.Name).Should().Equal("Age", "Plan", "Left"));
        BothWays(pipeline).Should().AllSatisfy(model =>
        {
            ml.BinaryClassification.Evaluate(model.Transform(View(Fresh)), "Left").AreaUnderRocCurve.Should().BeGreaterThan(0.8);
            ml.Model.CreatePredictionEngine<Customer, Decision>(model).Predict(new() { Age = 70, Plan = "plus" }).PredictedLabel
                .Should().BeTrue();
        });
    }

    [Theory]
    [InlineData("Churn")]
    [InlineData("Left")]
    public void Two_classes_are_scored_and_evaluated_as_by_the_model(string label)
    {
        var model = Fit(label).WithCut(0.2);
        var expected = model.Evaluate(FeatureTable.FromRecords(Fresh));

        BothWays(ml.Transforms.ApplyTableModel(model)).Should().AllSatisfy(transformer =>
        {
            using var engine = ml.Model.CreatePredictionEngine<Customer, Decision>(transformer);
            Decision[] decisions = [.. Fresh.Select(engine.Predict)];
            decisions.Select(row => row.Probability).Should().Equal(expected.Predictions.Probabilities.Select(row => (float)row[1]));
            decisions.Select(row => row.PredictedLabel)
                .Should().Equal(expected.Predictions.Labels.Select(name => name == model.Classes[1]));

            var scored = transformer.Transform(View(Fresh));
            var metrics = ml.BinaryClassification.Evaluate(scored, label);
            metrics.AreaUnderRocCurve.Should().BeApproximately(expected.Score, 1e-9);
            metrics.Accuracy.Should().BeApproximately(expected.Scores.Accuracy.Value, 1e-9);
            scored.Schema.Select(column => column.Name).Except(View(Fresh).Schema.Select(column => column.Name))
                .Should().BeEquivalentTo("PredictedLabel", "Score", "Probability");
        });
    }

    [Fact]
    public void Many_classes_are_scored_and_evaluated_as_by_the_model()
    {
        var model = Fit("Tier");
        var expected = model.Evaluate(FeatureTable.FromRecords(Fresh));

        BothWays(ml.Transforms.ApplyTableModel(model)).Should().AllSatisfy(transformer => ml.MulticlassClassification
            .Evaluate(transformer.Transform(View(Fresh)), "Tier").LogLoss.Should().BeApproximately(expected.Scores.LogLoss.Value, 1e-6));
        BothWays(ml.Transforms.ApplyTableModel(model).Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"))).Should()
            .AllSatisfy(transformer =>
            {
                using var engine = ml.Model.CreatePredictionEngine<Customer, Choice>(transformer);
                Fresh.Select(row => engine.Predict(row).PredictedLabel).Should().Equal(expected.Predictions.Labels);
                engine.Predict(Fresh[0]).Score.Should().Equal(expected.Predictions.Probabilities[0].Select(p => (float)p));
            });
    }

    [Fact]
    public void Numbers_are_scored_and_evaluated_as_by_the_model_also_from_keys()
    {
        var model = Fit("Value");
        var expected = model.Evaluate(FeatureTable.FromRecords(Fresh));

        var pipeline = ml.Transforms.Conversion.MapValueToKey("Visits").Append(ml.Transforms.ApplyTableModel(model));
        BothWays(pipeline).Should().AllSatisfy(transformer =>
        {
            var scored = transformer.Transform(View(Fresh));
            scored.GetColumn<float>("Score").Should().Equal(expected.Predictions.Values.Select(value => (float)value));
            ml.Regression.Evaluate(scored, "Value").RSquared.Should().BeApproximately(expected.Score, 1e-6);
        });
    }

    /// <summary>The models were fitted to doubles, as those of a file are, and the rows come as ML.NET's usual singles.</summary>
    [Theory]
    [InlineData("Margin")]
    [InlineData("Sales")]
    [InlineData("Busy")]
    [InlineData("Tier")]
    public void Model_of_the_auto_recipe_is_scored_alike(string label)
    {
        var model = Shop.Model(label, withTexts: true);
        var sales = Shop.Sales(100, seed: 1, withTexts: true);
        var expected = model.Predict(FeatureTable.FromRecords(sales));
        var view = ml.Data.LoadFromEnumerable(sales);
        InputOutputColumnPair[] numbers = [new("Price"), new("Rating"), new("Discount"), new("Size")];

        var fitted = ml.Transforms.Conversion.ConvertType(numbers, DataKind.Single).Append(ml.Transforms.ApplyTableModel(model)).Fit(view);

        Shop.KindsOf(model).Should().Contain(["words", "pair", "Hours of When", "Values of Price", "Values of Discount"]);
        model.Terms.Where(term => term.Columns is ["Stock"]).Select(term => term.Kind).Should().Equal("curve", "categories");
        model.HasLogLink.Should().Be(label == "Sales");
        foreach (var scored in new[] { fitted, Reloaded(fitted, view) }.Select(transformer => transformer.Transform(view)))
        {
            var (given, wanted) = model.Task switch
            {
                TableTask.Regression => (scored.GetColumn<float>("Score"), expected.Values),
                TableTask.Binary => (scored.GetColumn<float>("Probability"), expected.ProbabilitiesOf("yes")),
                _ => (scored.GetColumn<float[]>("Score").SelectMany(row => row), [.. expected.Probabilities.SelectMany(row => row)]),
            };
            given.Should().Equal(wanted, (single, value) => Math.Abs(single - value) < 1e-5 * Math.Max(1, Math.Abs(value)));
        }
    }

    [Fact]
    public void Trainers_select_anew_in_each_fold_of_a_cross_validation()
    {
        var data = View(Training);

        ml.BinaryClassification.CrossValidate(data, ml.BinaryClassification.Trainers.TableModel(Of("Churn"), "Churn"), 2, "Churn")
            .Should().OnlyContain(fold => fold.Metrics.AreaUnderRocCurve > 0.85);
        ml.MulticlassClassification.CrossValidate(data, ml.MulticlassClassification.Trainers.TableModel(Of("Tier"), "Tier"), 2, "Tier")
            .Should().OnlyContain(fold => fold.Metrics.MicroAccuracy > 0.6);
        ml.Regression.CrossValidate(data, ml.Regression.Trainers.TableModel(Of("Value"), "Value"), 2, "Value")
            .Should().OnlyContain(fold => fold.Metrics.RSquared > 0.7);
    }

    [Fact]
    public void Example_of_the_manual_runs()
    {
        var (selector, data, laterRows) = (Of("Churn"), View(Training), View(Fresh));

        var trainer = ml.BinaryClassification.Trainers.TableModel(selector, labelColumnName: "Churn");
        var model = trainer.Fit(data);
        var metrics = ml.BinaryClassification.Evaluate(model.Transform(laterRows), labelColumnName: "Churn");

        metrics.AreaUnderRocCurve.Should().BeApproximately(model.Result.Model.Evaluate(laterRows.ToFeatureTable()).Score, 1e-9);
    }

    [Fact]
    public void Rows_need_no_label_and_what_cannot_be_scored_is_named()
    {
        var model = Of("Value").WithRequiredColumns("Visits").WithMaxColumns(1).Fit(FeatureTable.FromRecords(Training), "Value").Model;
        var apply = ml.Transforms.ApplyTableModel(model);
        var frame = new DataFrame(new Int32DataFrameColumn("visits", [3]));
        void ShouldRefuse(DataFrameColumn column, string message) => FluentActions
            .Invoking(() => apply.Fit(new DataFrame(column)).Transform(new DataFrame(column)))
                .Should().Throw<ArgumentException>().WithMessage(message);

        apply.Fit(frame).Transform(frame).GetColumn<float>("Score").Should().Equal((float)model.Predict(frame).Values[0]);
        ShouldRefuse(new Int32DataFrameColumn("Other", [3]), "The model needs 'Visits'*");
        ShouldRefuse(new DateTimeDataFrameColumn("Visits", [DateTime.UnixEpoch]), "The model needs numbers in column 'Visits'*");
        ShouldRefuse(new Int32DataFrameColumn("Visits", [3, null]), "Row 1, column 'Visits' of the frame has no value*");
    }

    private sealed class Customer
    {
        public float Age { get; set; }
        public string Plan { get; set; }
        public bool Member { get; set; }
        public DateTime Joined { get; set; }
        public TimeSpan Wait { get; set; }
        public int Visits { get; set; }
        public double Value { get; set; }
        public string Churn { get; set; }
        public bool Left { get; set; }
        public string Tier { get; set; }
    }

    private sealed class Decision
    {
        public bool PredictedLabel { get; set; }
        public float Probability { get; set; }
    }

    private sealed class Choice
    {
        public string PredictedLabel { get; set; }
        public float[] Score { get; set; }
    }
}
