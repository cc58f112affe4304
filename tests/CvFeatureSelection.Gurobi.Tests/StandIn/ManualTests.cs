using Gurobi;

namespace CvFeatureSelection.GurobiTests.StandIn;

/// <summary>The examples of <c>docs/reference/gurobi.md</c>.</summary>
public class ManualTests : ScriptedTest
{
    private readonly double[][] x = Problem.X;
    private readonly int[] y = Problem.Y;
    private readonly CvSvmSelector selector = Selector;

    [Fact]
    public void First_example_agrees_with_the_built_in_search()
    {
        var result = new CvSvmSelector().WithStandardization().UseGurobi().Fit(x, y);

        var builtIn = new CvSvmSelector().WithStandardization().Fit(x, y);
        result.ShouldProve([.. builtIn.SelectedIndices], builtIn.CrossValidationLoss);
    }

    [Fact]
    public void Cluster_example_passes_its_parameters()
    {
        var script = new Script().Begin();
        string password = "hush";

        var onCluster = selector.WithTimeLimit(TimeSpan.FromHours(2)).UseGurobi(new GurobiOptions
        {
            Parameters =
            {
                ["ComputeServer"] = "cluster.example:61000",
                ["ServerPassword"] = password,
                ["DistributedMIPJobs"] = "8",
                ["Threads"] = "0",
            },
        });

        Fit(onCluster).ShouldProve(Best.Subset, Best.Loss);
        script.Models.Single().Settings.Should().Contain("DistributedMIPJobs", "8").And.Contain("Threads", "0");
    }

    [Fact]
    public void Lending_example_starts_one_environment()
    {
        var script = new Script().Begin();

        using var environment = new GRBEnv();
        var result = selector.WithGammaGrid(1, 10, 100).UseGurobi(new GurobiOptions { Environment = environment }).Fit(x, y);

        result.Status.Should().Be(SelectionStatus.Optimal);
        script.Environments.Should().ContainSingle();
    }

    [Fact]
    public void Export_example_writes_both_files()
    {
        using var scratch = new Scratch();
        string folder = scratch.Folder;

        selector.WithMaxFeatures(3).ExportModel(x, y, Path.Combine(folder, "model.lp"));
        selector.UseGurobi(new GurobiOptions { AsPublished = true }).ExportModel(x, y, Path.Combine(folder, "published.mps"));

        Directory.GetFiles(folder).Should().HaveCount(2);
    }
}
