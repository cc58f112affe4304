namespace CvFeatureSelection;

/// <summary>Neighbouring places of a scan that share a vector, one in each lane. Each is padded to the width of the widest.</summary>
/// <param name="Width">Its inputs' features, with padding.</param>
/// <param name="FirstVector">Where its features start, among those of all groups. Each feature is one vector.</param>
/// <param name="FirstOwn">Where its own products start, among those of all groups.</param>
/// <param name="LeastSize">The least size of its inputs.</param>
/// <param name="LeastCost">Their least cost.</param>
internal sealed record InputGroup(int Width, int FirstVector, int FirstOwn, int LeastSize, double LeastCost)
{
    /// <summary>The vectors in a lower triangle.</summary>
    public int Triangle { get; } = Width * (Width + 1) / 2;

    /// <summary>The vectors of its own products: the lower triangles of A and of VᵀV, and then the inputs' part of ‖V‖².</summary>
    public int OwnCount => 2 * Triangle + 1;
}

/// <summary>All places of a scan in groups, with each input's products with itself in every fold. Threads share it.</summary>
internal sealed class InputGroups<T>
    where T : unmanaged, ILanes<T>
{
    private readonly ScanOrder order;
    private readonly ScanEquations equations;
    private readonly Block<T>[] own;

    public InputGroups(ScanOrder order, ScanEquations equations, Arena arena, Deadline deadline)
    {
        this.order = order;
        this.equations = equations;
        var groups = new List<InputGroup>();
        var positions = new List<int>();
        int ownCount = 0;
        foreach (int[] places in Enumerable.Range(0, order.Inputs.Length).Chunk(T.Count))
        {
            var inputs = Array.ConvertAll(places, place => order.Inputs[place]);
            int width = Math.Max(1, inputs[^1].Columns.Length);
            groups.Add(new(width, positions.Count / T.Count, ownCount, inputs.Min(input => input.Size), inputs.Min(input => input.Cost)));
            ownCount += groups[^1].OwnCount;
            for (int cell = 0; cell < width * T.Count; cell++)
            {
                int[] features = FeaturesAt(places[0] + cell % T.Count);
                positions.Add(cell / T.Count < features.Length ? features[cell / T.Count] : FoldProducts.Padding);
            }
        }

        Groups = [.. groups];
        Positions = [.. positions];
        own = [.. Enumerable.Range(0, equations.Problem.Folds.Count).Select(_ => arena.Allocate<T>(ownCount))];
        Workers.For(own.Length, equations.Problem.Settings.Threads, fold => MeasureOwnProducts(fold, deadline));
    }

    public InputGroup[] Groups { get; }

    /// <summary>The column in each lane of each feature's vector.</summary>
    public int[] Positions { get; }

    /// <summary>A fold's own products of all groups.</summary>
    public Block<T> Own(int fold) => own[fold];

    private int[] FeaturesAt(int place) => place < order.Features.Length ? order.Features[place] : [];

    private void MeasureOwnProducts(int fold, Deadline deadline)
    {
        using var arena = new Arena();
        int widest = Groups[^1].Width;
        var products = new FoldProducts(equations, widest, widest, arena, deadline);
        MatrixView<double> training = arena.Matrix<double>(widest, widest), heldOut = arena.Matrix<double>(widest, widest);
        var regression = equations.Regression(fold, target: 0);
        for (int place = 0; place < Groups.Length * T.Count; place++)
        {
            int[] features = FeaturesAt(place);
            if (features.Length > 1)
            {
                deadline.ThrowIfDue();
                products.WriteTraining(fold, features, features, training.Part(0, 0, features.Length, features.Length));
                products.WriteHeldOut(fold, features, features, heldOut.Part(0, 0, features.Length, features.Length));
            }

            var (group, lane) = (Groups[place / T.Count], place % T.Count);
            var block = own[fold] + group.FirstOwn;
            double reach = 0;
            for (int i = 0; i < features.Length; i++)
            {
                int slot = equations.SlotOf(features[i]);
                reach += ScanMargin.Reach(regression, slot);
                for (int j = 0; j <= i; j++)
                {
                    block.SetLane(Kernels<T>.At(i, j), lane, i == j ? regression.A(slot, slot).Sum : training[i, j]);
                    block.SetLane(group.Triangle + Kernels<T>.At(i, j), lane, i == j ? regression.G(slot, slot).Sum : heldOut[i, j]);
                }
            }

            for (int padding = features.Length; padding < group.Width; padding++)
            {
                block.SetLane(Kernels<T>.At(padding, padding), lane, 1.0);
            }

            block.SetLane(2 * group.Triangle, lane, reach);
        }
    }
}
