using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

public class ManyClassLeakTests
{
    [Theory]
    [InlineData(50, 10)]
    [InlineData(100, 5)]
    [InlineData(100, 30)]
    public void Noise_does_not_give_many_classes_away_but_their_codes_do(int classCount, int rowsOfClass)
    {
        var random = new Random(1);
        int[] classes = [.. Enumerable.Range(0, classCount * rowsOfClass).Select(row => row % classCount)];
        double[] noise = Normals(random, classes.Length);
        double[] dice = [.. classes.Select(_ => (double)random.Next(1000))];
        double[] codes = [.. classes.Select((code, row) => row % 101 == 0 ? random.Next(classCount) : 1.0 * code)];
        string[] labels = [.. classes.Select(code => $"k{code}")];
        var table = new FeatureTable(Numbers("noise", noise), Numbers("dice", dice), Numbers("code", codes), Texts("y", labels));
        double[][] x = [.. classes.Select((_, row) => new[] { noise[row], dice[row], codes[row] })];

        var ofMatrix = new CvMulticlassSelector().WithMaxFeatures(0).Fit(x, labels).Warnings;

        Leaks(Quick.Screen(table, "y").Warnings).Should().Equal(2);
        Leaks(ofMatrix).Should().Equal(2);
    }

    [Fact]
    public void Classes_of_one_row_are_no_evidence_of_a_leak()
    {
        string[] labels = [.. Enumerable.Range(0, 200).Select(row => row < 10 ? $"odd{row}" : "usual")];
        var table = new FeatureTable(Numbers("noise", Normals(new Random(2), 200)), Texts("y", labels));

        Leaks(Quick.Screen(table, "y").Warnings).Should().BeEmpty();
    }

    private static FeatureColumn Texts(string name, string[] cells) => FeatureColumn.FromText(name, cells);

    private static IEnumerable<int> Leaks(IEnumerable<SelectionWarning> warnings) =>
        warnings.Where(warning => warning.Kind == WarningKind.LabelLeak).SelectMany(warning => warning.Features);
}
