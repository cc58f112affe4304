using System.Diagnostics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// One thread's path down the tree, and the decisions that move along it. Every level is a whole node that can be put aside,
/// and nothing is allocated for a node that is not. Inputs are decided whole, so no node holds a part of one.
/// </summary>
internal sealed class NodeStack<T>(Tree<T> tree, Arena arena, WorkMeter meter)
    where T : unmanaged, ILanes<T>
{
    // With fewer open features, or room for fewer, enumeration is cheaper than a bound; less so if a loss is a sum over rows.
    private const int LeastOpenToBound = 5, LeastRoomToBoundRows = 3, LeastRoomToBoundSquares = 4;

    // A level that is outgrown is left behind, so levels start at this size and at least double.
    private const int LeastLevelSlots = 48;

    private readonly Root<T> root = tree.Root;
    private readonly SlotConstraints constraints = tree.Constraints;
    private readonly int rows = tree.Root.Shape.Rows, vectors = WorkCounter.Vectors(tree.Root.Regressions);
    private readonly int leastRoomToBound = tree.Root.Shape.Loss.IsQuadratic ? LeastRoomToBoundSquares : LeastRoomToBoundRows;
    private readonly Node<T>?[] levels = new Node<T>[tree.Root.Shape.Slots];

    // The root slots taken on the way down: a node's are the first Chosen of them.
    private readonly int[] chosen = new int[tree.Root.Shape.Slots];

    // For each slot of a node that is being filled, the slot that it is copied from.
    private readonly int[] sources = new int[tree.Root.Shape.Slots];

    public Node<T> this[int depth]
    {
        [MethodImpl(AggressiveInlining)]
        get => levels[depth] ?? NewLevel(depth, root.Shape.Slots);
    }

    /// <summary>A level that is not in use, with room for a node's child. Below a small node it takes little memory.</summary>
    [MethodImpl(AggressiveInlining)]
    public Node<T> LevelForChild(Node<T> node, int depth) =>
        levels[depth] is { } level && level.Slots.Length >= node.Open ? level : NewLevel(depth, Math.Max(2 * node.Open, LeastLevelSlots));

    /// <summary>The root slots of a node's chosen features.</summary>
    public ReadOnlySpan<int> ChosenBy(Node<T> node) => chosen.AsSpan(0, node.Chosen);

    /// <summary>Once this is false for a node, it is false for all below it.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsWorthBounding(Node<T> node) => node.Open >= LeastOpenToBound && constraints.Max - node.Size >= leastRoomToBound;

    /// <summary>Writes the child that takes a slot's input, and turns the node itself into the child that leaves it.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Branch(Node<T> node, int slot, Node<T> child)
    {
        node.MoveLast(slot);
        TakeLast(node, child);
        DropLast(node);
    }

    /// <summary>Writes the child that takes the last slot's input. It may be the node itself.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void TakeLast(Node<T> node, Node<T> child)
    {
        var input = constraints.InputOf(node.Last);
        child.OpenSize = node.OpenSize - input.Size;
        child.Cost = node.Cost + input.Cost;
        child.Size = node.Size + input.Size;
        bool hasOtherInputs = node.Open > input.Slots.Length;
        if (constraints.HasGroups && child.Size == constraints.Max && hasOtherInputs && child != node)
        {
            TakeFinalInput(node, input, child);
            return;
        }

        Eliminate(node, child, constraints.Room(child.Size));
        if (child != node && IsWorthBounding(child))
        {
            node.CopyMultipliers(child);
        }

        for (int left = input.Slots.Length - 1; left > 0; left--)
        {
            child.MoveLast(FindOpen(child, input));
            Eliminate(child, child, int.MaxValue);
        }
    }

    /// <summary>Leaves the last slot's input out.</summary>
    [MethodImpl(AggressiveInlining)]
    public void DropLast(Node<T> node)
    {
        var input = constraints.InputOf(node.Last);
        node.OpenSize -= input.Size;
        node.DropLast();
        for (int left = input.Slots.Length - 1; left > 0; left--)
        {
            node.MoveLast(FindOpen(node, input));
            node.DropLast();
        }
    }

    /// <summary>Rebuilds an open node's equations from the root, at the bottom level.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Restore(OpenNode from)
    {
        var node = this[0];
        var warmStart = from.WarmStart as WarmStart<T>;
        node.Open = 0;
        node.Chosen = 0;
        node.Size = 0;
        node.OpenSize = 0;
        node.Cost = 0;
        node.Bound = from.Bound;
        AppendOpen(node, from, warmStart);

        // The chosen features go behind the open ones, from where they are eliminated.
        int open = node.Open;
        AppendChosen(node, constraints.Required);
        for (int index = 0; index < from.Decisions.Length; index++)
        {
            if (from.Decisions[index] == Decision.In)
            {
                AppendChosen(node, constraints.Free[index]);
            }
        }

        for (int slot = 0; slot <= node.Open; slot++)
        {
            sources[slot] = node.Slots[slot].RootSlot;
        }

        Gather(node, root.Batches);

        while (node.Open > open)
        {
            Eliminate(node, node, int.MaxValue);
        }

        if (warmStart is null)
        {
            WarmStart<T>.StartCold(node);
        }
        else
        {
            warmStart.Start(node);
        }
    }

    /// <summary>A node of this stack as plain data, with a warm start.</summary>
    [MethodImpl(AggressiveOptimization)]
    public OpenNode Save(Node<T> node)
    {
        AssertConsistent(node);
        var decisions = new Decision[constraints.Free.Length];
        decisions.AsSpan().Fill(Decision.Out);
        foreach (int slot in ChosenBy(node))
        {
            if (constraints.IsFree(slot))
            {
                decisions[constraints.FreeIndexOf(slot)] = Decision.In;
            }
        }

        foreach (ref readonly var slot in node.OpenSlots)
        {
            decisions[constraints.FreeIndexOf(slot.RootSlot)] = Decision.Open;
        }

        var warmStart = tree.SpareWarmStarts.TryDequeue(out var spare) ? spare : new(root);
        warmStart.Save(node);
        return new(decisions, node.Bound) { WarmStart = warmStart };
    }

    /// <summary>The node holds whole inputs, each of them once, and its sizes are theirs.</summary>
    [Conditional("CHECKED")]
    public void AssertConsistent(Node<T> node)
    {
        Span<int> held = stackalloc int[constraints.Free.Length];
        int size = constraints.Required.Size, openSize = 0, required = 0;
        foreach (int slot in ChosenBy(node))
        {
            if (constraints.IsFree(slot))
            {
                held[constraints.FreeIndexOf(slot)]++;
                size += constraints.SizeShare(slot);
            }
            else
            {
                required++;
            }
        }

        foreach (var slot in node.OpenSlots)
        {
            Debug.Assert(held[constraints.FreeIndexOf(slot.RootSlot)] <= 0, "No input is both in and open.");
            held[constraints.FreeIndexOf(slot.RootSlot)]--;
            openSize += constraints.SizeShare(slot.RootSlot);
        }

        for (int index = 0; index < held.Length; index++)
        {
            Debug.Assert(held[index] == 0 || Math.Abs(held[index]) == constraints.Free[index].Slots.Length, "Inputs are decided whole.");
        }

        Debug.Assert(required == constraints.Required.Slots.Length, "The required features are in.");
        Debug.Assert(size == node.Size, "The size is that of the chosen inputs.");
        Debug.Assert(openSize == node.OpenSize || constraints.Room(node.Size) <= 0, "Only a full node forgets its open inputs.");
        Debug.Assert(node.Bound >= 0, "A bound is a number, and no loss is negative.");
    }

    private static void Append(Node<T> node, Slot slot)
    {
        node.Open++;
        node.Slots[node.Open] = slot;
    }

    private static void AppendChosen(Node<T> node, SlotInput input)
    {
        node.Size += input.Size;
        node.Cost += input.Cost;
        foreach (int slot in input.Slots)
        {
            Append(node, new(slot));
        }
    }

    private void AppendOpen(Node<T> node, OpenNode from, WarmStart<T>? warmStart)
    {
        if (warmStart is not null)
        {
            foreach (var slot in warmStart.OpenSlots)
            {
                Append(node, slot);
                node.OpenSize += constraints.SizeShare(slot.RootSlot);
            }

            return;
        }

        for (int index = 0; index < from.Decisions.Length; index++)
        {
            if (from.Decisions[index] == Decision.Open)
            {
                node.OpenSize += constraints.Free[index].Size;
                Array.ForEach(constraints.Free[index].Slots, slot => Append(node, new(slot)));
            }
        }
    }

    /// <summary>Nothing can join this input, so the child needs only its slots, and those of the other inputs are not updated.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void TakeFinalInput(Node<T> node, SlotInput input, Node<T> child)
    {
        child.Open = 0;
        child.OpenSize = 0;
        child.Chosen = node.Chosen;
        child.Bound = node.Bound;
        child.Slots[0] = node.Slots[0];
        sources[0] = 0;
        for (int slot = node.Open; child.Open < input.Slots.Length; slot--)
        {
            if (ReferenceEquals(constraints.InputOf(node.Slots[slot].RootSlot), input))
            {
                Append(child, node.Slots[slot]);
                sources[child.Open] = slot;
            }
        }

        Gather(child, node.Batches);
        meter.Add((long)input.Slots.Length * (node.Open + rows) * vectors);
        while (child.Open > 0)
        {
            Eliminate(child, child, int.MaxValue);
        }
    }

    private void Gather(Node<T> node, FoldBatch<T>[] from)
    {
        for (int b = 0; b < node.Batches.Length; b++)
        {
            node.Batches[b].Gather(from[b], sources.AsSpan(0, node.Open + 1));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Eliminate(Node<T> node, Node<T> child, int room)
    {
        chosen[node.Chosen] = node.Last;
        meter.Add((long)node.Open * (node.Open + rows) * vectors);
        node.TakeLast(child, room);
    }

    /// <summary>The last open slot that belongs to an input.</summary>
    private int FindOpen(Node<T> node, SlotInput input)
    {
        int slot = node.Open;
        while (!ReferenceEquals(constraints.InputOf(node.Slots[slot].RootSlot), input))
        {
            slot--;
        }

        return slot;
    }

    /// <summary>Each level has decided at least one feature more than the last.</summary>
    private Node<T> NewLevel(int depth, int slots)
    {
        var node = new Node<T>(arena, root.Shape with { Slots = Math.Min(slots, root.Shape.Slots - depth) }, root.Batches.Length);
        levels[depth] = node;
        return node;
    }
}
