using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>An <see cref="Input"/> as the slots that it has in the equations.</summary>
internal sealed record SlotInput(int[] Slots, int Size, double Cost);

/// <summary>The problem's constraints in terms of the slots of its <see cref="FoldEquations{T}"/>.</summary>
internal sealed class SlotConstraints
{
    private const int NotFree = -1;

    private readonly int[] features, freeIndexOfSlot, sizeShareOfSlot;

    public SlotConstraints(Problem problem)
    {
        var constraints = problem.Constraints;
        features = problem.Candidates;
        Min = constraints.Min;
        Max = constraints.Max;
        Budget = constraints.Budget;
        Price = constraints.Price;
        Required = new(Slots(Input.SubsetOf(constraints.Required)), constraints.RequiredSize, constraints.RequiredCost);
        Free = Array.ConvertAll(constraints.Free, input => new SlotInput(Slots(input.Columns), input.Size, input.Cost));
        freeIndexOfSlot = new int[features.Length + 1];
        Array.Fill(freeIndexOfSlot, NotFree);
        sizeShareOfSlot = new int[features.Length + 1];
        for (int index = 0; index < Free.Length; index++)
        {
            foreach (int slot in Free[index].Slots)
            {
                freeIndexOfSlot[slot] = index;
                sizeShareOfSlot[slot] = constraints.Free[index].SizeShare(Feature(slot));
            }
        }

        HasGroups = Free.Any(input => input.Slots.Length > 1 || input.Size != 1);
        HasCeiling = Max < Required.Size + Free.Sum(input => input.Size) || double.IsFinite(Budget);
    }

    /// <summary>The number of slots, with the target's.</summary>
    public int SlotCount => features.Length + 1;

    public int Min { get; }
    public int Max { get; }
    public double Budget { get; }
    public double Price { get; }

    /// <summary>All the required inputs as one.</summary>
    public SlotInput Required { get; }

    public SlotInput[] Free { get; }

    /// <summary>Whether any free input is more than one column of size 1.</summary>
    public bool HasGroups { get; }

    /// <summary>Whether the greatest size or the budget can rule an input out.</summary>
    public bool HasCeiling { get; }

    /// <summary>The matrix column in a slot.</summary>
    public int Feature(int slot) => features[slot - 1];

    public bool IsFree(int slot) => freeIndexOfSlot[slot] != NotFree;

    /// <summary>The position in <see cref="Free"/> of the input that holds a free slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FreeIndexOf(int slot) => freeIndexOfSlot[slot];

    /// <summary>The input that holds a free slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SlotInput InputOf(int slot) => Free[freeIndexOfSlot[slot]];

    /// <inheritdoc cref="Input.SizeShare"/>
    public int SizeShare(int slot) => sizeShareOfSlot[slot];

    /// <summary>How many columns can join a subset of this size, for the shortcuts near the limit. Groups rule those out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Room(int size) => HasGroups ? int.MaxValue : Max - size;

    /// <summary>Whether an input can join a subset of the given size and cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Fits(SlotInput input, int size, double cost) => size + input.Size <= Max && cost + input.Cost <= Budget;

    /// <summary>The least price of an allowed subset that is at least this large.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeastPrice(int size) => Price * Math.Max(size, Min);

    private int[] Slots(int[] columns) => Array.ConvertAll(columns, j => Array.BinarySearch(features, j) + 1);
}
