using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool.Tests;

/// <summary>Runs cvfs in this process, on files in a folder of the test's own.</summary>
public abstract class CommandTest : IDisposable
{
    private protected static readonly Table Small = Table.Load("small.csv");
    private protected static readonly string Clean = File.ReadAllText(Table.PathOf("small.csv"));
    private protected static readonly ReferenceCase Optimum =
        ReferenceCase.All.Single(reference => reference is { File: "data/small.csv", IsHinge: true, Gamma: 100, Standardize: false });

    private protected string Folder { get; } = Directory.CreateTempSubdirectory("cvfs").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    private protected static Outcome Run(params string[] args) => Run(args, CancellationToken.None);

    private protected static Outcome Run(string[] args, CancellationToken cancellation, TextWriter errors = null, byte[] input = null)
    {
        using StringWriter output = new(), error = new();
        var terminal = new Terminal(output, errors ?? error)
        {
            OpenInput = input is null ? null : () => new MemoryStream(input),
            ReportTimeLimit = TimeSpan.MaxValue,
        };
        int code = Cli.Run(args, terminal, cancellation);
        return new(code, output.ToString(), error.ToString());
    }

    /// <summary>The reference file, with each line changed; line 1 is the header.</summary>
    private protected static string Lines(Func<string, int, string> change) =>
        string.Concat(Clean.TrimEnd().Split('\n').Select((line, i) => change(line, i + 1) + "\n"));

    private protected static string Cells(Func<string, int, int, string> change, char delimiter = ',') =>
        Lines((text, line) => string.Join(delimiter, text.Split(',').Select((cell, j) => change(cell, line, j))));

    private protected static string WithCell(int line, int column, string value) =>
        Cells((cell, i, j) => (i, j) == (line, column) ? value : cell);

    private protected static string WithColumn(string name, Func<int, string> valueOfRow) =>
        Lines((text, line) => $"{(line == 1 ? name : valueOfRow(line - 2))},{text}");

    private protected static string WithLabels(string negative, string positive) =>
        Cells((cell, line, j) => line == 1 || j != 8 ? cell : cell == "1" ? positive : negative);

    private protected static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private protected static double ReferenceScore(double[] row) =>
        Optimum.Bias + Optimum.Selected.Zip(Optimum.SelectedWeights, (j, weight) => weight * row[j]).Sum();

    private protected string PathOf(string name) => Path.Combine(Folder, name);

    private protected string Save(string text, string name = "data.csv") => Save(Encoding.UTF8.GetBytes(text), name);

    private protected string Save(byte[] bytes, string name = "data.csv")
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    /// <summary>Fits on the file's own folds.</summary>
    private protected Outcome Fit(string text, params string[] flags) =>
        Run(["fit", Save(text), "--fold-column", "fold", "--json", .. flags]);

    private protected sealed record Outcome(int Code, string Output, string Error)
    {
        public JsonNode Json => JsonNode.Parse(Succeeded().Output);
        public string[] Selected => [.. Json["selectedFeatures"].AsArray().GetValues<string>()];
        public double Loss => (double)Json["crossValidationLoss"];
        public string[][] Records => [.. Succeeded().Output.TrimEnd().Split('\n').Select(line => line.Split(','))];

        public Outcome Succeeded()
        {
            Code.Should().Be(0, Error);
            return this;
        }

        public void ShouldBeTheOptimum()
        {
            Loss.Should().BeApproximately(Optimum.CrossValidationLoss, 1e-9);
            ((double)Json["bias"]).Should().BeApproximately(Optimum.Bias, 1e-9);
            ((string)Json["status"]).Should().Be("Optimal");
        }

        public void ShouldBeRefused(string message)
        {
            Error.Should().Match($"*Error: *{message}*").And.NotContain("Exception").And.NotContain("Parameter");
            (Code, Output).Should().Be((2, ""));
        }
    }
}
