using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>The problem's constraints in terms of the root's slots, in which column j of the equations is j + 1.</summary>
internal sealed class SlotConstraints
{
    private readonly int[] features, groupOf;

    public SlotConstraints(Problem problem)
    {
        var constraints = problem.Constraints;
        features = problem.Candidates;
        int[] Slots(int[] subset) => Array.ConvertAll(subset, j => Array.BinarySearch(features, j) + 1);
        (Min, Max, Budget) = (constraints.Min, constraints.Max, constraints.Budget);
        (Required, Groups) = (Slots(constraints.Required), Array.ConvertAll(constraints.Groups, Slots));
        Costs = [0, .. features.Select(j => constraints.Costs[j])];
        GroupCosts = Array.ConvertAll(constraints.Groups, constraints.Cost);
        groupOf = new int[features.Length + 1];
        for (int g = 0; g < Groups.Length; g++)
        {
            Array.ForEach(Groups[g], slot => groupOf[slot] = g);
        }

        HasGroups = Groups.Any(group => group.Length > 1);
        Bind = HasGroups || Min > Required.Length || Max < Required.Length + Groups.Length || double.IsFinite(Budget);
    }

    public int Min { get; }
    public int Max { get; }
    public double Budget { get; }
    public int[] Required { get; }
    public int[][] Groups { get; }
    public double[] Costs { get; }
    public double[] GroupCosts { get; }
    public bool HasGroups { get; }

    /// <summary>Whether any choice of the free features is ruled out.</summary>
    public bool Bind { get; }

    public int Feature(int slot) => features[slot - 1];

    /// <summary>How many features can join a subset of this size, for the shortcuts near the limit. Groups rule those out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Room(int size) => HasGroups ? int.MaxValue : Max - size;

    /// <summary>Whether a group can join a subset of the given size and cost.</summary>
    public bool Fits(int group, int size, double cost) => size + Groups[group].Length <= Max && cost + GroupCosts[group] <= Budget;

    /// <summary>Forbids taking the open groups that no longer fit. Returns whether there were any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool RuleOut(Span<Slot> open, int size, double cost)
    {
        bool any = false;
        foreach (ref var slot in open)
        {
            if (!Fits(groupOf[slot.Column], size, cost))
            {
                (slot.IfIn, any) = (double.PositiveInfinity, true);
            }
        }

        return any;
    }

    /// <summary>Forces the rest of a feature's group to follow it in or out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Tie(Span<Slot> open, int column, bool taken)
    {
        for (int j = 0; HasGroups && j < open.Length; j++)
        {
            if (groupOf[open[j].Column] == groupOf[column])
            {
                (taken ? ref open[j].IfOut : ref open[j].IfIn) = double.PositiveInfinity;
            }
        }
    }
}
