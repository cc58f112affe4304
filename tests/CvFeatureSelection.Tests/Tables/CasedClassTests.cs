using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

public class CasedClassTests
{
    [Theory]
    [InlineData("had hid hId hod", "had hId hid hod")]
    [InlineData("cat CAT", "CAT cat")]
    [InlineData("had/Had hid hId", "hId had hid")]
    [InlineData("hid/HID hId", "hId hid")]
    public void Classes_that_a_column_tells_apart_stay_apart(string planted, string classes)
    {
        var table = Plant(planted, seed: 1);

        var result = Quick.Fit(table, "y");

        result.Model.Classes.Should().BeEquivalentTo(classes.Split(' '));
        result.Warnings.Of(WarningKind.SimilarCategories).Should().Contain("letter case tells classes apart").And.Contain("'signal'");
        var predicted = TableModel.FromJson(result.Model.ToJson()).Predict(table).Labels;
        string[] truth = [.. planted.Split(' ').Select(spellings => spellings.Split('/')[0])];
        predicted.Where((label, row) => label == truth[row % truth.Length]).Count().Should().BeGreaterThan(table.RowCount * 8 / 10);
    }

    [Fact]
    public void Spellings_that_no_column_tells_apart_are_one_class_and_a_warning_says_so()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var screening = Quick.Screen(Plant("benign/Benign/BENIGN malignant/Malignant", seed), "y");

            screening.Classes.Should().Equal("benign", "malignant");
            screening.Warnings.Of(WarningKind.SimilarCategories).Should().Contain("count as one class, since no column tells");
        }
    }

    [Fact]
    public void True_and_false_are_two_classes_whatever_goes_with_their_spelling()
    {
        var screening = Quick.Screen(Plant("yes YES no NO", seed: 2), "y");

        screening.Task.Should().Be(TableTask.Binary);
        screening.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void Caller_who_asks_for_two_classes_keeps_them()
    {
        var table = Plant("ill ILL well", seed: 3);

        Quick.Screen(table, "y").Classes.Should().HaveCount(3);
        Quick.WithTask(TableTask.Binary).Screen(table, "y").Classes.Should().HaveCount(2);
        Quick.WithPositiveLabel("well").Screen(table, "y").Warnings.Of(WarningKind.SimilarCategories).Should().Contain("were asked for");
    }

    [Fact]
    public void Row_number_of_files_that_were_joined_does_not_part_their_spellings()
    {
        var table = Plant("ill well", seed: 4);
        var label = Texts(table["y"]).Select((name, row) => row < table.RowCount / 2 ? name : name.ToUpperInvariant());
        table = table.WithColumn(FeatureColumn.FromText("y", label))
            .WithColumn(Numbers("row", Enumerable.Range(0, table.RowCount).Select(row => (double)row)));

        Quick.Screen(table, "y").Task.Should().Be(TableTask.Binary);
    }

    [Fact]
    public void Classes_stay_apart_beside_missing_labels_weights_and_the_estimate()
    {
        var table = Plant("hid hId hod", seed: 5);
        table = table.WithColumn(FeatureColumn.FromText("y", Texts(table["y"]).Select((name, row) => row % 11 == 0 ? null : name)))
            .WithColumn(Numbers("w", Enumerable.Range(0, table.RowCount).Select(row => (double)(row % 4))));

        var result = Quick.WithEstimate().WithWeightColumn("w").Fit(table, "y");

        result.Estimate.ActualLabels.Distinct().Should().BeEquivalentTo("hid", "hId", "hod");
        result.Estimate.Selected.Accuracy.Mean.Should().BeGreaterThan(0.85);
    }

    /// <summary>Classes lie 4 deviations apart. A class's first spelling is its commonest.</summary>
    private static FeatureTable Plant(string classes, int seed)
    {
        var random = new Random(seed);
        string[][] spellings = [.. classes.Split(' ').Select(names => names.Split('/'))];
        int[] classOfRow = [.. Enumerable.Range(0, 100 * spellings.Length).Select(row => row % spellings.Length)];
        string Spell(int index) => spellings[index][random.Next(2) == 0 ? 0 : random.Next(spellings[index].Length)];
        return new(
            Numbers("signal", Normals(random, classOfRow.Length).Zip(classOfRow, (noise, index) => 4 * index + noise)),
            Numbers("noise", Normals(random, classOfRow.Length)),
            FeatureColumn.FromText("ward", classOfRow.Select(_ => $"ward {random.Next(5)}")),
            FeatureColumn.FromText("y", classOfRow.Select(Spell)));
    }
}
