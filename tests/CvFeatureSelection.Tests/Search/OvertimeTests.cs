namespace CvFeatureSelection.Tests.Search;

public class OvertimeTests
{
    private const double Start = 1e7;

    private static readonly Problem Posed = RandomProblem.Ordinary(1, rows: 60, features: 40).Pose();

    [Fact]
    public void Search_goes_on_while_few_nodes_are_left_and_they_get_fewer()
    {
        var overtime = new Overtime(Posed, Start);

        overtime.Grant(Nodes(count: 20, open: 15)).Should().Be(Start / 4);
        overtime.Grant(Nodes(count: 10, open: 15)).Should().Be(Start / 4);
        overtime.Grant(Nodes(count: 11, open: 15)).Should().BeNull();
    }

    [Fact]
    public void Search_with_much_left_gives_way() => new Overtime(Posed, Start).Grant(Nodes(count: 2, open: 39)).Should().BeNull();

    [Fact]
    public void Search_that_stays_nearly_done_gets_twice_its_start_and_no_more()
    {
        var overtime = new Overtime(Posed, Start);

        Enumerable.Range(0, 100).Sum(_ => overtime.Grant(Nodes(count: 1, open: 5))).Should().Be(2 * Start);
    }

    private static IEnumerable<OpenNode> Nodes(int count, int open)
    {
        Decision[] decisions = [.. Enumerable.Range(0, 40).Select(input => input < open ? Decision.Open : Decision.Out)];
        return Enumerable.Repeat(new OpenNode(decisions, Bound: 0), count);
    }
}
