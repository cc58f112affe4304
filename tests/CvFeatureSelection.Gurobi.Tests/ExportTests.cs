using System.Globalization;
using System.Text.RegularExpressions;
using CvFeatureSelection.Scip;

namespace CvFeatureSelection.GurobiTests;

/// <summary>The text of the files. SCIP forgives some things that Gurobi's reader does not.</summary>
public sealed class ExportTests : IDisposable
{
    private static readonly RandomProblem Problem = RandomProblem.Ordinary(seed: 1, rows: 18, features: 3, folds: 3) with { Hinge = false };
    private static readonly CvSvmSelector Hinge = Problem.Configure(new CvSvmSelector());
    private static readonly CvLsSvmSelector Squared = Problem.Configure(new CvLsSvmSelector());

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_fold_and_feature_has_both_indicators()
    {
        string lp = Text(Hinge, "lp"), mps = Text(Hinge, "mps");

        foreach (var (k, j) in from k in new[] { 0, 1, 2 } from j in new[] { 0, 1, 2 } select (k, j))
        {
            lp.Should().Contain($"z{j} = 0 -> v{k}_{j} = 0\n").And.Contain($"on{k}_{j}: z{j} = 1 -> ");
            mps.Should().MatchRegex($"\n IF off{k}_{j} +z{j} +0\n").And.MatchRegex($"\n IF on{k}_{j} +z{j} +1\n");
        }
    }

    [Fact]
    public void Squared_model_has_a_binary_and_a_weight_per_fold_for_each_feature_however_many_rows()
    {
        var tall = RandomProblem.Ordinary(seed: 1, rows: 600, features: 3, folds: 3);

        var problem = tall.Configure(new CvLsSvmSelector()).ToProblem(tall.X, tall.Y).Problem;

        new Formulation(problem, [100], bounded: true, Deadline.Never).Model.Variables.Should().HaveCount((3 + 1) * 3);
    }

    [Fact]
    public void Equation_is_centred_and_scaled_to_the_training_rows()
    {
        // Each fold trains on x = 10 ± 2, y = ±1: t = 2, A = 8 + 1/γ = 18, d = √(A/t) = 3 and c = 4, so c/(t·d) = 2/3.
        // With one feature, v is 0 or 2/3, and those are its bounds.
        var selector = new CvSvmSelector().WithFoldAssignment([0, 0, 1, 1]).WithGamma(0.1);

        string lp = Scratch.Text(selector, new double[][] { [12], [8], [12], [8] }, [1, -1, 1, -1], "lp");

        Numbers(lp, @"on0_0: z0 = 1 -> v0_0 = (\S+)")[0].Should().BeApproximately(2 / 3.0, 1e-15);
        Numbers(lp, @"margin0_1: s0_1 \+ (\S+) v0_0 >= (\S+)").Should().Equal([2 / 3.0, 1], (a, b) => Math.Abs(a - b) < 1e-15);
        Numbers(lp, @"(\S+) <= v0_0 <= (\S+)").Should().Equal([0, 2 / 3.0], (a, b) => Math.Abs(a - b) is > 1e-6 and < 1e-4);
    }

    [Fact]
    public void Published_model_has_no_bounds_on_the_weights()
    {
        var published = Hinge.UseGurobi(new() { AsPublished = true });

        Regex.Count(Text(published, "lp"), @"\n v\d_\d free").Should().Be(9);
        Regex.Count(Text(published, "mps"), @"\n FR bound +v\d_\d").Should().Be(9);
        Text(Hinge, "lp").Should().NotContain("free");
        Text(Hinge, "mps").Should().NotContain(" FR ");
    }

    [Fact]
    public void Objective_has_no_bare_constant()
    {
        foreach (string lp in new[] { Text(Squared, "lp"), Text(Hinge.WithGammaGrid(1, 2), "lp") })
        {
            string objective = Regex.Match(lp, "\n loss:(.*)\nSubject To\n", RegexOptions.Singleline).Groups[1].Value;
            string[] tokens = [.. objective.Replace("] / 2", "]").Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries), "end of text"];

            tokens.Skip(1).Where((_, i) => char.IsAsciiDigit(tokens[i][0])).Should().Contain("one")
                .And.AllSatisfy(afterNumber => afterNumber.Should().MatchRegex(@"^([sv]\d\w+|one)$"));
            lp.Should().Contain("\n one = 1\n");
        }
    }

    [Fact]
    public void Formats_double_what_each_of_them_halves()
    {
        // 3a² + 4ab + 5, in the forms that Gurobi's manual gives.
        var model = new MipModel { Constant = 5, Variables = { new("a", -1, 1), new("b", -1, 1) } };
        model.Products.AddRange(new Product(0, 0, 3), new Product(0, 1, 4));

        Write(LpFormat.Write, model).Should().Contain(" loss: 5 one + [ 6 a ^2 + 8 a * b ] / 2 ");
        Write(MpsFormat.Write, model).Should().Contain(" RHS right loss -5 ").And.Contain(" QUADOBJ a a 6 a b 4 ");
    }

    [Fact]
    public void Numbers_keep_every_digit()
    {
        var model = new MipModel { Variables = { new("a", -1e-300, 1 / 3.0, 0.1 + 0.2) } };
        model.Rows.Add(new("r", [new(0, Math.BitIncrement(1))], Sense.AtMost, Math.PI));

        foreach (string text in new[] { Write(LpFormat.Write, model), Write(MpsFormat.Write, model) })
        {
            text.Should().ContainAll(
                " -1E-300 ", " 0.3333333333333333 ", " 0.30000000000000004 ", " 1.0000000000000002 ", " 3.141592653589793 ");
        }
    }

    [Theory]
    [InlineData("lp", "\\ ")]
    [InlineData("mps", "* ")]
    public void File_is_ascii_without_a_byte_order_mark_in_any_culture(string format, string comment)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NegativeSign, culture.NumberFormat.NumberDecimalSeparator) = ("\u2212", ",");
        var selector = Squared.WithGammaGrid(0.5, 1e-7).WithMinFeatures(1).WithBudget([0.5, 0.5, 0.5], 1.2);
        string invariant = Text(selector, format);

        CultureInfo.CurrentCulture = culture;
        string text = Text(selector, format);

        text.Should().Be(invariant).And.StartWith(comment).And.MatchRegex(@"\A[ -~\n]+\z").And.Contain("-");
    }

    [Theory]
    [InlineData("lp", '\\')]
    [InlineData("mps", '*')]
    public void Feature_names_reach_the_comments_only(string format, char comment)
    {
        string[] names = ["a\nEnd\nENDATA\r\nz0 = 1", "größe \u2212 \ud800 \u2028 : [ ^2", new('w', 5000)];
        var x = new FeatureMatrix(Problem.X, names);
        var expected = Problem.Naive.Rank().First();

        Squared.ExportModel(x, Problem.Y, scratch[$"named.{format}"]);

        string[] lines = File.ReadAllLines(scratch[$"named.{format}"]);
        lines.Where(line => line[0] != comment).Should().Equal(Text(Squared, format).Split('\n')[..^1].Where(line => line[0] != comment));
        lines.Should().OnlyContain(line => line.Length <= 255 && line.All(char.IsAscii))
            .And.Contain(line => line.Contains(@"gr\u00f6\u00dfe"));
        new ScipSolver { Plain = true }.Solve(scratch[$"named.{format}"]).ShouldProve(expected.Subset, expected.Loss);
    }

    [Fact]
    public void Extension_is_read_in_any_case()
    {
        Hinge.ExportModel(Problem.X, Problem.Y, scratch["MODEL.MPS"]);

        File.ReadAllText(scratch["MODEL.MPS"]).Should().EndWith("ENDATA\n");
    }

    [Fact]
    public void Failed_export_leaves_the_old_file_and_no_other()
    {
        File.WriteAllText(scratch["model.lp"], "old");
        Directory.CreateDirectory(scratch["folder.lp"]);
        Action Export(CvSvmSelector selector, string name) => () => selector.ExportModel(Problem.X, Problem.Y, scratch[name]);

        Export(Hinge.WithRequiredFeatures(9), "model.lp").Should().Throw<ArgumentException>();
        Export(Hinge, "model.txt").Should().Throw<ArgumentException>().WithMessage("*model.txt*.lp or .mps*");
        Export(Hinge, "folder.lp").Should().Throw<IOException>();
        Export(Hinge, "missing/model.lp").Should().Throw<DirectoryNotFoundException>();

        Directory.GetFiles(scratch.Folder).Should().ContainSingle().Which.Should().Be(scratch["model.lp"]);
        File.ReadAllText(scratch["model.lp"]).Should().Be("old");
    }

    [Fact]
    public void Model_too_large_to_build_is_refused()
    {
        var wide = RandomProblem.Ordinary(seed: 1, rows: 10, features: 5000, folds: 5);
        var selector = wide.Configure(new CvSvmSelector());
        Action export = () => selector.ExportModel(wide.X, wide.Y, scratch["a.lp"]), fit = () => selector.UseGurobi().Fit(wide.X, wide.Y);

        foreach (var attempt in new[] { export, fit })
        {
            attempt.Should().Throw<ArgumentException>().WithMessage("*5000 features in 5 folds*125,075,010 coefficients*built-in search*");
        }
    }

    private static string Text<T>(CvSelector<T> selector, string format)
        where T : CvSelector<T> => Scratch.Text(selector, Problem.X, Problem.Y, format);

    /// <summary>The text, with each run of white space as one blank.</summary>
    private static string Write(Action<MipModel, TextWriter> format, MipModel model)
    {
        using var writer = new StringWriter();
        format(model, writer);
        return Regex.Replace(writer.ToString(), @"\s+", " ");
    }

    private static double[] Numbers(string text, string pattern) =>
        [.. Regex.Match(text, pattern).Groups.Values.Skip(1).Select(group => double.Parse(group.Value, CultureInfo.InvariantCulture))];
}
