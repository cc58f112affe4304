namespace CvFeatureSelection.Tests.Released;

/// <summary>
/// The same seed must give the same folds in every release, or users' results would change under them. The shuffles rest on
/// <see cref="Random"/>, so a new runtime could break this too. Each expected value was printed by release 0.1.0.
/// </summary>
public class SeededFoldTests
{
    private const string Labels = "abbabaabbbabbabbbabbabab";
    private const string Groups = "pppppppqqrstttuvvwxxyzzq";

    private static readonly char[] Y = [.. Labels];
    private static readonly double[][] X = [.. Labels.Select((_, row) => new double[] { row * row % 7 })];
    private static readonly CvLsSvmSelector Selector = new();

    [Fact]
    public void Default_is_five_stratified_folds_of_seed_0() =>
        Picture(Selector).Should().Be("EBCCDABACDCABDBDEAAEDCBE");

    [Fact]
    public void Stratified_folds_follow_the_seed()
    {
        Picture(Selector.WithFolds(3).WithSeed(1)).Should().Be("BCCBBACCBBBAAAABACCBCCAA");
        Picture(Selector.WithFolds(3).WithSeed(-7)).Should().Be("CACCACBABAABBBBCCACABBAC");
        Picture(Selector.WithFolds(10).WithSeed(int.MaxValue)).Should().Be("EGHCIFGFCDHABDBDJAAJICBE");
        Picture(Selector.WithFolds(FoldScheme.Stratified(4).Repeat(2))).Should().Be("AABCCBCDADDABDDBDACBACBC EFEEFFGHHEEHEGGGFFGGHHHF");
    }

    [Fact]
    public void Stratified_folds_deal_the_first_rows_class_first_whichever_is_positive()
    {
        char[] reversed = [.. Labels.Reverse()];

        Picture(Selector.WithPositiveLabel('a')).Should().Be("EBCCDABACDCABDBDEAAEDCBE");
        Picture(Selector.Fit(X, reversed).HeldOutRows).Should().Be("BACCDEBACECBCEBDAABADDED");
    }

    [Fact]
    public void Plain_folds_follow_the_seed()
    {
        Picture(Selector.WithFolds(FoldScheme.Plain(5))).Should().Be("BCDCEABAEDCABEDADACBECBD");
        Picture(Selector.WithFolds(FoldScheme.Plain(3).Repeat(2)).WithSeed(2))
            .Should().Be("BCCCBCBACABCACBABCABABAA FFDEEEFDDEDFFEDFDDDFEEEF");
    }

    [Fact]
    public void Grouped_folds_follow_the_seed()
    {
        var grouped = FoldScheme.Grouped(3, Groups);

        Picture(Selector.WithFolds(grouped)).Should().Be("AAAAAAACCCACCCCBBBBBCBBC");
        Picture(Selector.WithFolds(grouped.Repeat(2)).WithSeed(3)).Should().Be("AAAAAAABBCBCCCBCCCAABBBB DDDDDDDFFDFFFFEEEFEEFEEF");
    }

    [Fact]
    public void Unshuffled_folds_ignore_the_seed()
    {
        var seeded = Selector.WithSeed(4);

        Picture(seeded.WithFolds(FoldScheme.ForwardInTime(4))).Should().Be(".....AAAAABBBBBCCCCCDDDD");
        Picture(seeded.WithFolds(FoldScheme.LeaveOneOut)).Should().Be("ABCDEFGHIJKLMNOPQRSTUVWX");
        Picture(seeded.WithFoldAssignment(Groups.Select(group => group % 3))).Should().Be("BBBBBBBCCABCCCABBCAABCCC");
    }

    [Fact]
    public void Weights_move_no_row_and_a_weight_of_0_takes_it_out()
    {
        var weights = Labels.Select((_, row) => (double)(row % 4));

        Picture(Selector.WithSampleWeights(weights).WithBalancedClassWeights()).Should().Be(".BCC.ABA.DCA.DBD.AAE.CBE");
    }

    [Fact]
    public void Nested_folds_follow_both_seeds()
    {
        var byDefault = new NestedCrossValidation().Evaluate(Selector, X, Y);
        var seeded = new NestedCrossValidation().WithFolds(3).WithSeed(5).Evaluate(Selector.WithSeed(6), X, Y);
        var grouped = new NestedCrossValidation().WithSeed(5).Evaluate(Selector.WithFolds(FoldScheme.Grouped(3, Groups)), X, Y);

        Picture(byDefault.HeldOutRows).Should().Be("EBCCDABACDCABDBDEAAEDCBE");
        Picture(seeded.HeldOutRows).Should().Be("CCCCCBABABBBBACAAAAACCBB");
        Picture(((CvSelectionResult<char>)seeded.Fits[0]).HeldOutRows).Should().Be("AADCBDACACEEEBBD");
        Picture(grouped.HeldOutRows).Should().Be("AAAAAAACCABCCCCBBBBBBCCC");
        Picture(((CvSelectionResult<char>)grouped.Fits[0]).HeldOutRows).Should().Be("AAABBBBAABCCCCCA");
    }

    [Fact]
    public void Synthetic_data_follow_the_seed()
    {
        var data = SyntheticData.Generate(rows: 24, features: 3, seed: 7);

        string.Concat(data.Y.Select(label => label > 0 ? '+' : '-')).Should().Be("++-+-+---+--+++---++++--");
        string.Join(' ', data.X[^1].Select(value => FormattableString.Invariant($"{value:F9}")))
            .Should().Be("0.686858752 1.749595665 -0.663747996");
    }

    private static string Picture(CvLsSvmSelector selector) => Picture(selector.Fit(X, Y).HeldOutRows);

    /// <summary>A letter for the fold that holds each row out, A for the first and a dot for none; a word for each repeat.</summary>
    private static string Picture(IReadOnlyList<IReadOnlyList<int>> heldOutRows)
    {
        int rowCount = heldOutRows.SelectMany(rows => rows).Max() + 1;
        List<char[]> repeats = [];
        foreach (var (fold, rows) in heldOutRows.Index())
        {
            if (repeats.Count == 0 || repeats[^1][rows[0]] != '.')
            {
                repeats.Add([.. Enumerable.Repeat('.', rowCount)]);
            }

            foreach (int row in rows)
            {
                repeats[^1][row] = (char)('A' + fold);
            }
        }

        return string.Join(' ', repeats.Select(letters => new string(letters)));
    }
}
