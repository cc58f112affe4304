using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Rows = CvFeatureSelection.DenseRows<double>;

namespace CvFeatureSelection;

/// <summary>
/// One part's rows of the Lagrangian xᵀ[H q; qᵀ e]·x, and then of its Cholesky factor. A part meets only its hub, so its rows
/// are [R Y r]: its own m variables, the hub's h, and the right-hand side. Eliminating them passes −Yᵀ[Y r] on to the hub.
/// </summary>
internal sealed class Front
{
    private readonly MatrixBuffer<double> rowBuffer, updateBuffer;
    private readonly Block<double> selfProducts;
    private readonly Lock gate = new();

    // What the parts below have passed on: to the rows of [H q], and as multipliers for this part's own products.
    private MatrixView<double> update;

    public Front(TiedModel model, int index, Front? hub, FrontShape? shape, Arena arena)
    {
        Index = index;
        Part = model.Parts[index];
        Hub = hub;
        Shape = shape;
        int own = model.Variables(Part.Kind), size = own + (hub is null ? 0 : model.Variables(hub.Part.Kind));
        rowBuffer = new(arena, own, size + 1);
        updateBuffer = new(arena, IsHub ? own : 0, own + 1);
        selfProducts = arena.Vector<double>(IsHub ? own * TiedModel.LargestBlock : 0);
        Solution = arena.Vector<double>(size + 1);
        Residual = arena.Vector<double>(size);
        OutDirection = arena.Allocate<double>(size);
        InDirection = arena.Allocate<double>(size);
    }

    public int Index { get; }
    public TiedPart Part { get; }
    public Front? Hub { get; }

    /// <summary>Null at the top.</summary>
    public FrontShape? Shape { get; }

    public bool IsHub => Part.Kind != PartKind.Lane;
    public Strips Strips { get; private set; } = null!;
    public PartEquations Equations { get; private set; }

    /// <summary>[R Y r].</summary>
    public MatrixView<double> Factor { get; private set; }

    public int OwnSize => Factor.Rows;
    public int Size => Factor.Columns - 1;

    /// <summary>Where its multipliers start. They are those of the products, then α for its own rows, then α for its hub's.</summary>
    public int FirstMultiplier { get; private set; }

    public int Products { get; private set; }
    public int OwnRows => IsHub ? 0 : Part.Rows;
    public int HubRows => Hub?.Part.Rows ?? 0;
    public int Multipliers => Products + OwnRows + HubRows;

    /// <summary>Its term of the bound, e − rᵀr.</summary>
    public double Value { get; private set; }

    public double LogDeterminant { get; private set; }

    /// <summary>The minimiser ŵ on the front's variables, and then −1.</summary>
    public Block<double> Solution { get; }

    /// <summary>ĝ = A·ŵ − c on the front's variables.</summary>
    public Block<double> Residual { get; }

    /// <summary>For each block, the combination of its w that best bounds the child without it.</summary>
    public Block<double> OutDirection { get; }

    /// <summary>For each block, the combination of its g that best bounds the child with it.</summary>
    public Block<double> InDirection { get; }

    /// <summary>Takes the sizes of a node. The shape must have them already.</summary>
    public void Arrange(NodeEquations node, int firstMultiplier)
    {
        Strips = node.Strips(Part.Kind);
        Equations = node[Index];
        int hubSize = Hub is null ? 0 : node.Strips(Hub.Part.Kind).Length;
        Factor = rowBuffer.Shape(Strips.Length, Strips.Length + hubSize + 1);
        update = updateBuffer.Shape(IsHub ? OwnSize : 0, OwnSize + 1);
        FirstMultiplier = firstMultiplier;
        Products = Shape?.Products ?? 0;
    }

    /// <summary>Makes a hub ready for the parts below it.</summary>
    public void ClearUpdate()
    {
        Rows.Clear(update);
        selfProducts.First(Strips.Products).Clear();
    }

    /// <summary>Forms and factorises its rows, after those of the parts below it. Returns whether H is still positive definite.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Eliminate(Block<double> multipliers, int blocks, MatrixBuffer<double> scratch, TiedWork work)
    {
        long m = OwnSize, h = Size - m;
        work.Spend(m * (m * m / 3 + m * h + h * h) / 2 + 2 * m * OwnRows, (2 + Strips.Products / m / 2) * m * (m + h) + 100 * m);
        multipliers += FirstMultiplier;
        FormOwnColumns(multipliers, blocks, scratch);
        if (Hub is not null)
        {
            FormHubColumns(Hub, multipliers, scratch);
        }

        if (!BlockedCholesky<double>.Factor(Factor, work))
        {
            return false;
        }

        // A logarithm for each pivot would cost a small front as much as its factorisation.
        const int PivotsPerLogarithm = 8;
        double squares = 0, product = 1;
        LogDeterminant = 0;
        for (int i = 0; i < OwnSize; i++)
        {
            squares += Factor[i, Size] * Factor[i, Size];
            product *= Factor[i, i];
            if (i % PivotsPerLogarithm == PivotsPerLogarithm - 1 || i == OwnSize - 1)
            {
                LogDeterminant += 2 * Math.Log(product);
                product = 1;
            }
        }

        Value -= squares;
        if (Hub is not null)
        {
            lock (Hub.gate)
            {
                PassOn(Hub, multipliers, work);
            }
        }

        return true;
    }

    /// <summary>Finds <see cref="Solution"/> and <see cref="Residual"/>, after those of its hub.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Solve()
    {
        int m = OwnSize, size = Size;
        if (Hub is not null)
        {
            Rows.Copy(Solution + m, Hub.Solution, size - m);
            Rows.Copy(Residual + m, Hub.Residual, size - m);
        }

        Solution[size] = -1;
        for (int i = m - 1; i >= 0; i--)
        {
            // The newest value is kept out of the vectors, which would have to wait for its store.
            var row = Factor.Row(i);
            double sum = Rows.Dot(row + (i + 2), Solution + (i + 2), size - i - 1) + row[i + 1] * Solution[i + 1];
            Solution[i] = sum * (-1 / row[i]);
        }

        Rows.Combine(Residual, Equations.A.Part(0, 0, m, m), Solution);
        Rows.AddScaled(Residual, -1, Equations.A.Row(m), m);
    }

    /// <summary>Adds Σ |ŵ·c| over each block's own variables. It follows <see cref="Solve"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddFits(Span<double> fits)
    {
        var c = Equations.A.Row(OwnSize);
        for (int j = 0; j < Shape!.Blocks; j++)
        {
            foreach (int variable in Strips.Variables(j).First(Strips.Size(j)))
            {
                fits[j] += Math.Abs(Solution[variable] * c[variable]);
            }
        }
    }

    /// <summary>Writes G + ΛA + AΛᵀ for its own variables, and starts q and e.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FormOwnColumns(Block<double> multipliers, int blocks, MatrixBuffer<double> scratch)
    {
        int m = OwnSize;
        var (a, g, columns) = Equations;
        var lambdaA = scratch.Shape(m + 1, m + 1);
        var weights = lambdaA.Row(m);
        for (int j = 0; j < blocks; j++)
        {
            int size = Strips.Size(j);
            var variables = Strips.Variables(j);
            for (int k = 0; k < size; k++)
            {
                var lambda = Shape is null ? weights : multipliers + (Shape.FirstProduct(j) + k * Shape.Size(j));
                if (IsHub)
                {
                    for (int l = 0; l < size; l++)
                    {
                        weights[l] = selfProducts[Strips.FirstProduct(j) + k * size + l] + (Shape is null ? 0 : lambda[l]);
                    }

                    lambda = weights;
                }

                Rows.Combine(lambdaA.Row(variables[k]), a, lambda, variables, size);
            }
        }

        var factor = Factor;
        Rows.Transpose(factor.Part(0, 0, m, m), lambdaA.Part(0, 0, m, m));
        var alpha = multipliers + Products;
        for (int i = 0; i < m; i++)
        {
            var row = lambdaA.Row(i) + i;
            if (g.Rows > 0)
            {
                Rows.AddScaled(row, 1, g.Row(i) + i, m + 1 - i);
            }

            if (IsHub)
            {
                Rows.AddScaled(row, 1, update.Row(i) + i, m + 1 - i);
            }

            Rows.AddScaled(factor.Row(i) + i, 1, row, m - i);
            factor[i, Size] = lambdaA[i, m] + (OwnRows > 0 ? 0.5 * Rows.Dot(columns.Row(i), alpha, OwnRows) : 0);
        }

        Value = (g.Rows > 0 ? g[m, m] : 0) + (OwnRows > 0 ? Rows.Dot(columns.Row(m), alpha, OwnRows) : 0);
    }

    /// <summary>Writes what the products of its own w with the hub's g, and of the hub's w with its own g, add to its rows.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FormHubColumns(Front hub, Block<double> multipliers, MatrixBuffer<double> scratch)
    {
        int m = OwnSize, h = hub.OwnSize;
        var shape = Shape!;
        var ownA = Equations.A.Part(0, 0, m, m);
        var hubA = hub.Equations.A;
        var lambdaA = scratch.Shape(h, m);
        for (int j = 0; j < shape.Blocks; j++)
        {
            int size = shape.Size(j), ownSize = Strips.Size(j);
            for (int k = ownSize; k < size; k++)
            {
                var lambda = multipliers + (shape.FirstProduct(j) + k * size);
                Rows.Combine(lambdaA.Row(shape.Variables(j)[k] - m), ownA, lambda, Strips.Variables(j), ownSize);
            }
        }

        var right = Factor.Part(0, m, m, h + 1);
        Rows.Transpose(right.Part(0, 0, m, h), lambdaA);
        var sum = lambdaA.Start;
        for (int j = 0; j < shape.Blocks; j++)
        {
            int size = shape.Size(j), ownSize = Strips.Size(j);
            for (int k = 0; k < ownSize; k++)
            {
                var lambda = multipliers + (shape.FirstProduct(j) + k * size + ownSize);
                var row = right.Row(Strips.Variables(j)[k]);
                if (size - ownSize == 1)
                {
                    Rows.AddScaled(row, lambda[0], hubA.Row(j), h + 1);
                    continue;
                }

                Rows.Combine(sum, hubA, lambda, hub.Strips.Variables(j), size - ownSize);
                Rows.AddScaled(row, 1, sum, h + 1);
            }
        }
    }

    /// <summary>Gives the hub the Schur complement, and all of this front's terms that fall in the hub's rows.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void PassOn(Front hub, Block<double> multipliers, IKernelHost host)
    {
        int m = OwnSize, h = hub.OwnSize;
        var shape = Shape!;
        var target = hub.update;
        DenseProduct<double>.MultiplyTransposedUpper(
            target, ProductMode.Subtract, Factor.Part(0, m, m, h), Factor.Part(0, m, m, h + 1), host);

        var c = Equations.A.Row(m);
        for (int j = 0; j < shape.Blocks; j++)
        {
            int size = shape.Size(j), ownSize = Strips.Size(j), hubSize = size - ownSize;
            var variables = shape.Variables(j);
            for (int k = 0; k < hubSize; k++)
            {
                var lambda = multipliers + (shape.FirstProduct(j) + (ownSize + k) * size);
                double q = 0;
                for (int l = 0; l < ownSize; l++)
                {
                    q += lambda[l] * c[variables[l]];
                }

                target[variables[ownSize + k] - m, h] += q;
                for (int l = 0; l < hubSize; l++)
                {
                    hub.selfProducts[hub.Strips.FirstProduct(j) + k * hubSize + l] += lambda[ownSize + l];
                }
            }
        }

        var columns = hub.Equations.Columns;
        for (int row = 0; row < HubRows; row++)
        {
            double alpha = multipliers[Products + OwnRows + row];
            Value += alpha * columns[h, row];
            for (int i = 0; i < h; i++)
            {
                target[i, h] += 0.5 * alpha * columns[i, row];
            }
        }
    }
}
