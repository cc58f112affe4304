using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// Forward selection for ridge regression: each step adds the input that lowers the penalised training error most.
/// <para>
/// It is a pivoted Cholesky factorisation of XᵀWX + λI, where X is centred and W holds the training weights. A row of the factor is
/// kept as a direction u among the data's rows, and is XᵀWu. Adding column x makes u = v / √(λ + xᵀWv), where v = x − Σ u uᵀWx over
/// the earlier directions. Each column's norm then falls by (xᵀWu)², its correlation with a target y by (xᵀWu)(yᵀWu), and every
/// row's score, held out or not, rises by u (yᵀWu). A column's gain is its squared correlations over λ plus its norm.
/// </para>
/// <para>Floats rank the columns. The directions are doubles, so the scores are those of the ridge regression on the chosen ones.</para>
/// </summary>
internal sealed class ForwardPath : IDisposable
{
    // As in Mallows' Cp, an input's further columns must each gain twice what noise would. Otherwise many categories always win.
    private const float NoisePerColumn = 2;

    // Directions are stored and passed over so many at a time, which stay in the cache from their products to their sum.
    private const int DirectionsPerBlock = 16;

    private readonly Arena arena = new();
    private readonly PathStart start;
    private readonly PathLimits limits;
    private readonly PathRule rule;
    private readonly int rowCount;
    private readonly List<MatrixView<double>> directions = [];
    private readonly List<int> chosen = [];
    private readonly Block<double> weighted, overlaps, projection;
    private readonly Block<double>[] scores, weightedTargets;

    // A slot for each matrix column. Once its input is chosen, the norm is infinite, and so the gain is 0.
    private readonly Block<float> norms;
    private readonly Block<float>[] correlations;

    // The last direction's product with each target.
    private readonly float[] steps;

    private (int Input, float Merit) best = (-1, 0);
    private (PlacedPanel? Panel, int Next, int End) pending;
    private int directionCount;
    private double error, spent;

    /// <param name="start">The training rows.</param>
    /// <param name="rule">The penalty, on a scaling of the same matrix.</param>
    /// <param name="limits">The required inputs and the budget.</param>
    public ForwardPath(PathStart start, PathRule rule, PathLimits limits)
    {
        this.start = start;
        this.rule = rule;
        this.limits = limits;
        rowCount = start.Matrix.RowCount;
        error = start.Error;
        weighted = arena.Vector<double>(rowCount);
        overlaps = arena.Vector<double>(DirectionsPerBlock);
        projection = arena.Vector<double>(rowCount);
        norms = Copy(start.Norms);
        correlations = Array.ConvertAll(start.Correlations, Copy);
        weightedTargets = Array.ConvertAll(start.WeightedTargets, Copy);
        scores = Array.ConvertAll(start.Means, mean => Copy([.. Enumerable.Repeat(mean, rowCount)]));
        steps = new float[scores.Length];

        // A step of length 0 ranks the inputs as they stand.
        var noProducts = arena.Vector<float>(start.Matrix.WidestPanel);
        var gains = arena.Vector<float>(start.Matrix.WidestPanel);
        Array.ForEach(start.Matrix.Panels, panel => Absorb(panel, noProducts, gains));
    }

    /// <summary>The inputs, in the order in which they were added.</summary>
    public IReadOnlyList<int> Chosen => chosen;

    public PathMatrix Matrix => start.Matrix;

    /// <summary>Whether no input is left that gains anything and is affordable.</summary>
    public bool HasEnded => !IsWithinInput && NextInput < 0;

    private bool IsWithinInput => pending.Next < pending.End;

    private int NextInput => chosen.Count < limits.Required.Length ? limits.Required[chosen.Count] : best.Input;

    public void Dispose() => arena.Dispose();

    /// <summary>Each row's score for one target.</summary>
    public ReadOnlySpan<double> Scores(int target) => scores[target].First(rowCount);

    public bool IsShortOf(int size) => IsWithinInput || (chosen.Count < size && !HasEnded);

    /// <summary>The inputs whose best column would gain most now, best first, whatever they cost. Chosen ones gain nothing.</summary>
    [MethodImpl(AggressiveOptimization)]
    public int[] Leaders(int count)
    {
        float[] losses = new float[Matrix.Inputs.Length];
        foreach (var panel in Matrix.Panels)
        {
            for (int k = 0; k < panel.InputCount; k++)
            {
                for (int slot = panel.FirstSlot + panel.Starts[k]; slot < panel.FirstSlot + panel.Starts[k + 1]; slot++)
                {
                    losses[panel.FirstInput + k] = Math.Min(losses[panel.FirstInput + k], -Gain(slot));
                }
            }
        }

        return [.. Enumerable.Range(0, losses.Length).OrderBy(input => losses[input]).Take(count)];
    }

    /// <summary>Adds one matrix column to the model. The path must then <see cref="Absorb"/> every panel's product with Wu.</summary>
    /// <param name="weightedDirection">Gets Wu.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Step(Span<float> weightedDirection)
    {
        if (!IsWithinInput)
        {
            Choose(NextInput);
        }

        var direction = NextDirection();
        double[] weights = start.Weights;
        for (int row = 0; row < weightedDirection.Length; row++)
        {
            weightedDirection[row] = (float)(weights[row] * direction[row]);
        }

        for (int target = 0; target < steps.Length; target++)
        {
            double step = DenseRows<double>.Dot(direction, weightedTargets[target], rowCount);
            DenseRows<double>.AddScaled(scores[target], step, direction, rowCount);
            steps[target] = (float)step;
            error -= step * step;
        }

        best = (-1, 0);
    }

    /// <summary>Brings a panel's columns up to date with the last step, and looks among them for the next input.</summary>
    /// <param name="panel">The panel.</param>
    /// <param name="products">Each column's product with Wu. What follows them may be anything finite.</param>
    /// <param name="gains">Room for the panel's slots.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Absorb(PlacedPanel panel, Block<float> products, Block<float> gains)
    {
        nint first = panel.FirstSlot, slots = panel.SlotCount, lanes = Vector<float>.Count;
        int width = panel.Columns.Width;
        (products + width).First(panel.SlotCount - width).Clear();
        for (int target = 0; target < steps.Length; target++)
        {
            var ofTarget = correlations[target] + first;
            Vector<float> step = new(-steps[target]);
            for (nint j = 0; j < slots; j += lanes)
            {
                var correlation = Simd<float>.AddProduct(ofTarget.VectorAt(j), step, products.VectorAt(j));
                ofTarget.VectorAt(j) = correlation;
                gains.VectorAt(j) = Simd<float>.AddProduct(target == 0 ? default : gains.VectorAt(j), correlation, correlation);
            }
        }

        var panelNorms = norms + first;
        var factors = rule.Scaling.PenaltyFactors.AsSpan(panel.FirstSlot, panel.SlotCount);
        Vector<float> penalty = new((float)rule.Penalty), greatest = default;
        nint at = 0;
        foreach (var factor in MemoryMarshal.Cast<float, Vector<float>>(factors))
        {
            var product = products.VectorAt(at);
            var norm = Vector.MaxNative(Simd<float>.AddProduct(panelNorms.VectorAt(at), -product, product), default);
            var gain = gains.VectorAt(at) / Simd<float>.AddProduct(norm, penalty, factor);
            panelNorms.VectorAt(at) = norm;
            gains.VectorAt(at) = gain;
            greatest = Vector.MaxNative(greatest, gain);
            at += lanes;
        }

        if (limits.HasBudget || panel.InputCount < width)
        {
            RankInputs(panel, gains);
        }
        else if (Vector.GreaterThanAny(greatest, new(best.Merit)))
        {
            RankColumns(panel, gains.First(width), greatest);
        }
    }

    private Block<T> Copy<T>(T[] values)
        where T : unmanaged
    {
        var copy = arena.Vector<T>(values.Length);
        values.CopyTo(copy.First(values.Length));
        return copy;
    }

    private float Gain(int slot)
    {
        float squares = 0;
        foreach (var ofTarget in correlations)
        {
            squares += ofTarget[slot] * ofTarget[slot];
        }

        return squares / (norms[slot] + (float)rule.Penalty * rule.Scaling.PenaltyFactors[slot]);
    }

    private void Choose(int input)
    {
        Debug.Assert(input >= 0 && !chosen.Contains(input), "A path that has ended takes no step, and no input is chosen twice.");
        var panel = Matrix.PanelOf(input);
        int first = panel.Starts[input - panel.FirstInput], end = panel.Starts[input - panel.FirstInput + 1];
        (norms + (panel.FirstSlot + first)).First(end - first).Fill(float.PositiveInfinity);
        pending = (panel, first, end);
        spent += limits.Costs[input];
        chosen.Add(input);
    }

    [MethodImpl(AggressiveOptimization)]
    private Block<double> NextDirection()
    {
        if (directionCount % DirectionsPerBlock == 0)
        {
            directions.Add(arena.Matrix<double>(DirectionsPerBlock, rowCount));
        }

        var direction = directions[^1].Row(directionCount % DirectionsPerBlock);
        var column = direction.First(rowCount);
        pending.Panel!.Columns.CopyColumn(pending.Next, column);
        double penalty = rule.Penalty * rule.Scaling.PenaltyFactors[pending.Panel.FirstSlot + pending.Next];
        pending.Next++;

        double[] weights = start.Weights;
        double mean = Vectorized.Dot<Scalar>(column.AsScalars(), weights.AsSpan().AsScalars()).Sum / start.TotalWeight;
        var weightedColumn = weighted.First(rowCount).AsScalars();
        Vectorized.CentreAndWeigh<Scalar>(column.AsScalars(), mean, weights.AsSpan().AsScalars(), weightedColumn);
        for (int first = 0; first < directionCount; first += DirectionsPerBlock)
        {
            var earlier = directions[first / DirectionsPerBlock].Part(0, 0, Math.Min(DirectionsPerBlock, directionCount - first), rowCount);
            var cells = earlier.Start.First(earlier.Rows * (int)earlier.Stride).AsScalars();
            Vectorized.Dots<Scalar>(weightedColumn, cells, (int)earlier.Stride, overlaps.First(earlier.Rows).AsScalars());
            DenseRows<double>.Combine(projection, earlier, overlaps);
            DenseRows<double>.AddScaled(direction, -1, projection, rowCount);
        }

        double norm = Math.Max(0, DenseRows<double>.Dot(direction, weighted, rowCount));
        DenseRows<double>.Mix(direction, 1 / Math.Sqrt(penalty + norm), 0, direction, rowCount);
        directionCount++;
        return direction;
    }

    /// <summary>Where each input is one column, and costs do not matter.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void RankColumns(PlacedPanel panel, ReadOnlySpan<float> gains, Vector<float> greatest)
    {
        float gain = 0;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            gain = float.MaxNative(gain, greatest[lane]);
        }

        // Their bits are compared, since that is done in vectors.
        best = (panel.FirstInput + MemoryMarshal.Cast<float, int>(gains).IndexOf(BitConverter.SingleToInt32Bits(gain)), gain);
    }

    [MethodImpl(AggressiveOptimization)]
    private void RankInputs(PlacedPanel panel, Block<float> gains)
    {
        int[] starts = panel.Starts;
        for (int k = 0; k < starts.Length - 1; k++)
        {
            int first = starts[k], width = starts[k + 1] - first;
            float merit = gains[first];
            for (int j = 1; j < width; j++)
            {
                merit += gains[first + j];
            }

            // Both corrections only lower it.
            if (merit <= best.Merit)
            {
                continue;
            }

            merit = width == 1 ? merit : BeyondNoise(merit, gains + first, panel.FirstSlot + first, width);
            merit = limits.HasBudget ? ForItsCost(merit, limits.Costs[panel.FirstInput + k]) : merit;
            best = merit > best.Merit ? (panel.FirstInput + k, merit) : best;
        }
    }

    /// <summary>The gain of several columns, less what all but one would gain by chance. It is no less than that of any one.</summary>
    private float BeyondNoise(float gain, Block<float> gains, int firstSlot, int width)
    {
        float greatest = 0, freedom = 0;
        for (int j = 0; j < width; j++)
        {
            greatest = Math.Max(greatest, gains[j]);
            float norm = norms[firstSlot + j];
            freedom += norm / (norm + (float)rule.Penalty * rule.Scaling.PenaltyFactors[firstSlot + j]);
        }

        float noise = (float)(Math.Max(0, error) / start.TotalWeight);
        return Math.Max(greatest, gain - NoisePerColumn * noise * freedom * (width - 1) / width);
    }

    private float ForItsCost(float gain, double cost) => spent + cost > limits.Budget ? 0 : (float)(gain / (1 + cost / rule.Surcharge));
}
