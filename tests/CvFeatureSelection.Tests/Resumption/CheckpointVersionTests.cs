using static CvFeatureSelection.Tests.Resumption.Deceptive;

namespace CvFeatureSelection.Tests.Resumption;

/// <summary>Checkpoints between releases, where a gap tolerance has been at work.</summary>
public sealed class CheckpointVersionTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    /// <summary>Release 0.2.0 wrote them. Each has a node whose bound is above the optimum below it, and lacks that optimum.</summary>
    public static TheoryData<string> Released => ["sonar-second-root.v1.checkpoint", "sonar-inherited-bounds.v1.checkpoint"];

    private string Path => System.IO.Path.Combine(folder.FullName, "search.checkpoint");

    private int Version => BitConverter.ToInt32(File.ReadAllBytes(Path), "CvFeatureSelection.Checkpoint\n".Length);

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Released))]
    public void Released_file_is_read_with_true_bounds(string file)
    {
        var saved = CheckpointFile.Load(Table.PathOf(file)).Searches.Values.Single();

        saved.Nodes.Should().NotBeEmpty().And.OnlyContain(node => node.Bound <= BestBelow(node));
    }

    [Theory]
    [MemberData(nameof(Released))]
    public void Released_file_resumes_to_the_optimum_on_one_machine(string file)
    {
        File.Copy(Table.PathOf(file), Path);

        var asSaved = Selector.WithCheckpoint(Path).WithTimeLimit(TimeSpan.Zero).Fit(Data.X, Data.Y);
        var resumed = Selector.WithCheckpoint(Path).Fit(Data.X, Data.Y);

        asSaved.CrossValidationLoss.Should().BeInRange(1.001 * Optimum, 1.002 * Optimum, "the file's subset is restored");
        resumed.Status.Should().Be(SelectionStatus.Optimal);
        resumed.CrossValidationLoss.ShouldBeNear(Optimum);
    }

    [Theory]
    [MemberData(nameof(Released))]
    public void Released_file_resumes_to_the_optimum_on_a_cluster(string file)
    {
        File.Copy(Table.PathOf(file), Path);

        var resumed = SearchOn(WithLateWorker(), Path);

        resumed.Status.Should().Be(SelectionStatus.Optimal);
        resumed.Best.Loss.ShouldBeNear(Optimum);
    }

    [Fact]
    public void Only_overlapping_nodes_of_version_1_lose_their_bounds()
    {
        static OpenNode Node(string decisions, double bound) => new([.. decisions.Select(mark => (Decision)"?+-".IndexOf(mark))], bound);
        OpenNode[] saved = [Node("+?+", 5), Node("+?-", 6), Node("-+?", 2), Node("-?+", 7), Node("???", 8)];

        var read = Version1Nodes.WithTrueBounds(new([], saved));

        read.Nodes.Should().Equal([Node("+?+", 5), Node("+?-", 6), Node("-+?", 2), Node("-?+", 2)], OpenNode.Identity.Equals);
        read.ToleratedBound.Should().Be(8);
    }

    [Fact]
    public void File_has_version_2_only_while_it_holds_what_a_tolerance_has_pruned()
    {
        Selector.WithCheckpoint(Path).WithGapTolerance(0.1).Fit(Data.X, Data.Y);
        int withTolerance = Version;

        Selector.WithCheckpoint(Path).Fit(Data.X, Data.Y);

        (withTolerance, Version).Should().Be((2, 1));
    }
}
