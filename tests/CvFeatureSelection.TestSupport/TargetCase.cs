using System.Globalization;
using System.Text.Json;

namespace CvFeatureSelection.TestSupport;

/// <summary>An optimum for regression or for many classes, from <c>data/targets.json</c>.</summary>
public sealed record TargetCase(
    string File, string Task, string Loss, double Gamma, bool Standardize, double CrossValidationLoss,
    int[] Selected, double[][] SelectedWeights, double[] Biases)
{
    public static IReadOnlyList<TargetCase> All { get; } =
        JsonSerializer.Deserialize<TargetCase[]>(System.IO.File.ReadAllText(Table.PathOf("targets.json")), JsonSerializerOptions.Web);

    public Table Data => Table.Load(File);

    /// <summary>The label column at full range, which <see cref="Table.Y"/> does not have.</summary>
    public double[] Values =>
    [
        .. System.IO.File.ReadLines(Table.PathOf(File)).Skip(1)
            .Select(line => double.Parse(line.Split(',')[^2], CultureInfo.InvariantCulture)),
    ];

    public CvRegressionSelector Regression => Configure(new CvRegressionSelector()).WithAbsoluteLoss(Loss == "absolute");
    public CvMulticlassSelector Multiclass => Configure(new CvMulticlassSelector()).WithHingeLoss(Loss == "hinge");

    public static TargetCase Named(string name) => All.Single(reference => reference.ToString() == name);

    public override string ToString() =>
        FormattableString.Invariant($"{Path.GetFileNameWithoutExtension(File)} {Loss} {Gamma}{(Standardize ? " standardised" : "")}");

    private T Configure<T>(T selector)
        where T : CvTaskSelector<T> => selector.WithFoldAssignment(Data.Folds).WithGamma(Gamma).WithStandardization(Standardize);
}
