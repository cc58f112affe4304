using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Rows = CvFeatureSelection.DenseRows<double>;

namespace CvFeatureSelection;

/// <summary>The child of a node that takes an input, or that leaves it out.</summary>
internal readonly record struct Child(int Input, bool IsTaken);

/// <summary>
/// Proves how much children raise a node's tied bound. The Lagrangian is the bound plus ‖R·x‖². In a child, a combination v
/// of the input's w, or of its g, has vᵀx = 0. Forward substitution writes that as yᵀR·x = ρ, so ‖R·x‖² ≥ ρ²/‖y‖² by the
/// Cauchy–Schwarz inequality. Any combination is valid, so the one that the estimates suggest can come from floats.
/// </summary>
internal sealed class ChildProver
{
    private const int Batch = 12;

    private readonly TiedModel model;
    private readonly Front[] fronts;

    // A column for each child. A hub's collect what the parts below pass on: to v, and to the weights of the combination.
    private readonly MatrixView<double>[] columns, passedWeights;
    private readonly Block<double> combination;
    private readonly double[] remainders = new double[Batch], squares = new double[Batch], formMagnitudes = new double[Batch];
    private readonly List<int>[] blocksOfChild = [.. Enumerable.Range(0, Batch).Select(_ => new List<int>())];

    public ChildProver(TiedModel model, Front[] fronts, Arena arena)
    {
        this.model = model;
        this.fronts = fronts;
        int most = model.Variables(PartKind.Lane);
        var ofLanes = arena.Matrix<double>(most, Batch);
        columns = Array.ConvertAll(fronts, front => front.IsHub ? arena.Matrix<double>(most, Batch) : ofLanes);
        passedWeights = Array.ConvertAll(fronts, front => front.IsHub ? arena.Matrix<double>(most, Batch) : default);
        combination = arena.Vector<double>(most + 1);
    }

    /// <summary>Writes each child's gain, less its round-off. The fronts hold a factor, and directions from the estimates.</summary>
    public void Prove(ReadOnlySpan<Child> children, int[] openBlocks, TiedRoundOff roundOff, Span<double> gains, TiedWork work)
    {
        for (int first = 0; first < children.Length; first += Batch)
        {
            var batch = children.Slice(first, Math.Min(Batch, children.Length - first));
            Start(batch, openBlocks);
            foreach (var front in fronts)
            {
                work.Spend((long)Batch * front.OwnSize * front.Size, 40L * front.Size + 6L * batch.Length * front.OwnSize);
                Substitute(front, batch);
            }

            for (int c = 0; c < batch.Length; c++)
            {
                double length = Math.Sqrt(squares[c]) * (1 + roundOff.Relative);
                double distance = (Math.Abs(remainders[c]) - roundOff.Relative * formMagnitudes[c]) / length;
                distance -= roundOff.Relative * Math.Sqrt(roundOff.Magnitude);

                // A length near underflow may have lost terms.
                const double LeastLength = 1e-100;
                gains[first + c] = distance > 0 && length > LeastLength && double.IsFinite(distance) ? distance * distance : 0;
            }
        }
    }

    private void Start(ReadOnlySpan<Child> batch, int[] openBlocks)
    {
        Array.Clear(remainders);
        Array.Clear(squares);
        Array.Clear(formMagnitudes);
        for (int c = 0; c < batch.Length; c++)
        {
            blocksOfChild[c].Clear();
            for (int j = 0; j < openBlocks.Length; j++)
            {
                if (model.Blocks[openBlocks[j]].Input == batch[c].Input)
                {
                    blocksOfChild[c].Add(j);
                }
            }
        }

        foreach (var front in fronts)
        {
            if (front.IsHub)
            {
                Rows.Clear(columns[front.Index].Part(0, 0, front.OwnSize, batch.Length));
                Rows.Clear(passedWeights[front.Index].Part(0, 0, front.OwnSize, batch.Length));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Substitute(Front front, ReadOnlySpan<Child> batch)
    {
        int m = front.OwnSize, h = front.Size - m;
        var v = columns[front.Index].Part(0, 0, m, batch.Length);
        for (int c = 0; c < batch.Length; c++)
        {
            Combine(front, batch[c].IsTaken, c);
            remainders[c] += combination[m];
            for (int i = 0; i < m; i++)
            {
                v[i, c] = combination[i] + (front.IsHub ? v[i, c] : 0);
            }
        }

        BlockedCholesky<double>.SolveTransposed(front.Factor, v);
        for (int c = 0; c < batch.Length; c++)
        {
            double square = 0, product = 0;
            for (int i = 0; i < m; i++)
            {
                square += v[i, c] * v[i, c];
                product += v[i, c] * front.Factor[i, m + h];
            }

            squares[c] += square;
            remainders[c] -= product;
        }

        if (front.Hub is { } hub)
        {
            var passed = columns[hub.Index].Part(0, 0, h, batch.Length);
            DenseProduct<double>.MultiplyTransposed(passed, ProductMode.Subtract, front.Factor.Part(0, m, m, h), v);
        }
    }

    /// <summary>Writes a child's combination of the part's own w or g, and passes on the weights for the hub's.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Combine(Front front, bool isTaken, int child)
    {
        int m = front.OwnSize;
        var a = front.Equations.A;
        var direction = isTaken ? front.InDirection : front.OutDirection;
        combination.First(m + 1).Clear();
        foreach (int j in blocksOfChild[child])
        {
            foreach (int variable in front.Strips.Variables(j).First(front.Strips.Size(j)))
            {
                double passed = front.IsHub ? passedWeights[front.Index][variable, child] : 0;
                double weight = passed + (front.Hub is null ? 0 : direction[variable]);
                if (!isTaken)
                {
                    combination[variable] = weight;
                    continue;
                }

                // No entry of A exceeds 1.
                Rows.AddScaled(combination, weight, a.Row(variable), m + 1);
                formMagnitudes[child] += Math.Abs(weight) * (Math.Sqrt(m) * model.Radii[front.Index] + Math.Abs(a[variable, m]));
            }

            if (front.Hub is { } hub)
            {
                foreach (int variable in hub.Strips.Variables(j).First(hub.Strips.Size(j)))
                {
                    passedWeights[hub.Index][variable, child] += direction[m + variable];
                }
            }
        }
    }
}
