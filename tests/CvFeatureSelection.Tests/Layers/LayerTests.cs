namespace CvFeatureSelection.Tests.Layers;

/// <summary>Holds the core to the order of its folders, which the compiler cannot, since all types share one namespace.</summary>
public class LayerTests
{
    /// <summary>Each may use only those before it. A folder that is not listed belongs to the one that holds it.</summary>
    private static readonly string[] Order =
    [
        "Numerics", "Runtime", "Data", "Criterion",
        "Solvers", "Solvers/LocalSearch", "Solvers/Scan", "Solvers/BranchAndBound", "Solvers/Remote", "Solvers/Mip",
        "Models", "Selection", "Assessment",
        "Tables/Storage", "Tables/Reading", "Tables/Model", "Tables/Screening", "Tables/Encodings", "Tables/Problem",
        "Tables/Wide", "Tables/Refit", "Tables/Interactions", "Tables/Recipe", "Tables/Estimate", "Tables/Verdicts", "Tables",
        "Report",
    ];

    private static readonly CoreMap Core = CoreMap.Read();

    [Fact]
    public void Each_layer_uses_only_those_above_it() =>
        string.Join('\n', Violations(Order)).Should().BeEmpty();

    [Theory]
    [InlineData("Solvers/LocalSearch", "Solvers/BranchAndBound")]
    [InlineData("Solvers/BranchAndBound", "Solvers/Mip")]
    [InlineData("Solvers/Mip", "Solvers/BranchAndBound")]
    public void Solver_does_not_know_the_other(string user, string used)
    {
        var uses = Core.Uses.Where(use => LayerOf(use.User) == user && LayerOf(use.Used) == used);

        string.Join('\n', uses).Should().BeEmpty();
    }

    [Fact]
    public void Every_type_is_in_the_one_namespace_and_in_a_layer()
    {
        Core.Strays.Should().BeEmpty();
        Core.Types.Where(type => LayerOf(type) is null).Should().BeEmpty();
        Core.Types.Select(LayerOf).Distinct().Should().BeEquivalentTo(Order);
    }

    [Fact]
    public void Every_folder_of_the_tables_has_its_place_in_the_order()
    {
        var files = Core.Types.Select(type => type.File.Split('/')).Where(path => path is ["Tables", _, _, ..]);

        files.Select(path => $"Tables/{path[1]}").Distinct().Should().BeSubsetOf(Order);
    }

    [Theory]
    [InlineData("Dataset", "FeatureMatrix")]
    [InlineData("HingeSvm", "Dense")]
    [InlineData("GurobiOptions", "GurobiLocator")]
    [InlineData("GurobiException", "GurobiCodes")]
    public void Uses_are_seen_in_signatures_calls_and_constants(string user, string used) =>
        Core.Uses.Should().Contain(use => use.User.Name == user && use.Used.Name == used);

    [Fact]
    public void A_wrong_order_is_caught()
    {
        string[] dataLast = [.. Order.Except(["Data"]), "Data"];

        Violations(dataLast).Should().Contain(use => use.User.Name == "Problem" && use.Used.Name == "Dataset");
    }

    private static IEnumerable<Use> Violations(string[] order) =>
        Core.Uses.Where(use => Array.IndexOf(order, LayerOf(use.User)) < Array.IndexOf(order, LayerOf(use.Used)));

    private static string LayerOf(SourceType type) =>
        Order.Where(layer => type.File.StartsWith($"{layer}/", StringComparison.Ordinal)).MaxBy(layer => layer.Length);
}
