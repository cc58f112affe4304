namespace CvFeatureSelection;

/// <summary>Fits shapes to one sample of the rows, several at a time, and counts the work. No result depends on the threads.</summary>
internal sealed class TrialFitter
{
    // Ranking columns takes a fit for each, and needs no fine one.
    private const int RankingLandmarks = 128, RankingRows = 3000;

    // All the finer curves together get a few more landmarks than the kernel has, within limits for each.
    private const double CurveShare = 1.25;
    private const int LeastCurveLandmarks = 8, MostCurveLandmarks = 24;

    // An exponential, in multiply-adds.
    private const int ExponentialWork = 40;

    private static readonly double[] CurveWidths = [1.0 / 32, 1.0 / 4, 2];

    private readonly Lazy<KernelAxis>[] axes;
    private readonly Lazy<FoldedRows> rankingRows;
    private readonly int[] shuffledRows;
    private readonly int landmarkCount;
    private readonly Action? onFit;
    private long work;

    public TrialFitter(FoldedRows rows, int landmarkCount, Deadline deadline, Action? onFit)
    {
        Rows = rows;
        Deadline = deadline;
        this.landmarkCount = landmarkCount;
        this.onFit = onFit;
        var design = rows.Encoded.Design;
        axes = Array.ConvertAll(design.Encodings, one => new Lazy<KernelAxis>(() => one.Column.ToAxis(design.Detail.MostCategories)));
        rankingRows = new(SampleForRanking);

        // Every shape takes its landmarks from the same rows, so that comparisons are paired.
        shuffledRows = [.. rows.Rows];
        new Random(rows.Encoded.Problem.Settings.Seed).Shuffle(shuffledRows);
    }

    public FoldedRows Rows { get; }
    public Deadline Deadline { get; }
    public int Threads => Rows.Encoded.Problem.Settings.Threads;

    /// <summary>The multiply-adds so far, roughly.</summary>
    public long Work => Interlocked.Read(ref work);

    public Trial Fit(KernelShape shape) => Fit(shape, Rows, Bases(shape, landmarkCount));

    /// <summary>The trial of least loss; of equal ones, the first.</summary>
    public Trial Best(KernelShape[] shapes) => Best(shapes, Fit);

    /// <summary>The best model in which each joint column has a Gaussian term of its own, and so a finer curve, but no partner.</summary>
    public Trial FinerCurves(KernelShape shape)
    {
        int count = Math.Clamp((int)(CurveShare * landmarkCount / shape.Joint.Length), LeastCurveLandmarks, MostCurveLandmarks);
        var spaces = Array.ConvertAll(shape.Joint, column => Space([column]));
        double[][][] landmarks = Array.ConvertAll(spaces, space => Landmarks.SpreadOut(space, shuffledRows, count));
        var shapes = Array.ConvertAll(CurveWidths, width => shape with { Width = width, Penalties = KernelShape.AllPenalties });
        return Best(shapes, one => Fit(one, Rows, [.. spaces.Zip(landmarks, (space, points) => Basis(space, points, one.Width))]));
    }

    /// <summary>For each of some shapes near a trial's, how much the squared error of a coarse fit rises.</summary>
    public double[] Harms(Trial from, IEnumerable<KernelShape> changed)
    {
        KernelShape[] shapes = [from.Shape, .. changed];
        double[] errors = new double[shapes.Length];
        var rows = rankingRows.Value;
        Workers.For(shapes.Length, Threads, index =>
        {
            var shape = shapes[index] with { Penalties = [from.Fit.Penalty] };
            errors[index] = Fit(shape, rows, Bases(shape, RankingLandmarks)).Fit.SquaredError;
        });
        return [.. errors.Skip(1).Select(error => error - errors[0])];
    }

    /// <summary>The centres of clusters of the sample, in the space of a shape's joint columns.</summary>
    public double[][] Centres(KernelShape shape, int count) => Landmarks.Centres(Space(shape.Joint), shuffledRows, count, Deadline);

    /// <summary>A fit with given landmarks, which also solves for all of its rows.</summary>
    public Trial Solve(KernelShape shape, FoldedRows rows, double[][] landmarks) =>
        Fit(shape, rows, [Basis(Space(shape.Joint), landmarks, shape.Width)], solvesAllRows: true);

    private static GaussianBasis Basis(KernelSpace space, double[][] landmarks, double width) =>
        new(space, landmarks, Sharpness: 1 / (width * space.MeanSquaredDistance));

    private FoldedRows SampleForRanking()
    {
        var sample = Rows.Rows.Length <= RankingRows ? Rows : new(Rows.Encoded, RankingRows);
        return sample.Scored.Length > 0 ? sample : Rows;
    }

    private KernelSpace Space(int[] columns) =>
        new(Array.ConvertAll(columns, j => axes[j].Value), Array.ConvertAll(columns, j => Rows.Encoded.Design.Encodings[j].Column.Values));

    private GaussianBasis[] Bases(KernelShape shape, int count)
    {
        var space = Space(shape.Joint);
        return shape.Joint.Length == 0 ? [] : [Basis(space, Landmarks.First(space, shuffledRows, count), shape.Width)];
    }

    private Trial Best(KernelShape[] shapes, Func<KernelShape, Trial> fit)
    {
        var trials = new Trial[shapes.Length];
        double[] losses = new double[shapes.Length];
        Workers.For(shapes.Length, Threads, index =>
        {
            trials[index] = fit(shapes[index]);
            losses[index] = trials[index].Loss;
        });
        return trials[Array.IndexOf(losses, losses.Min())];
    }

    private Trial Fit(KernelShape shape, FoldedRows rows, GaussianBasis[] bases, bool solvesAllRows = false)
    {
        var design = new KernelDesign(rows.Encoded, shape.Additive, bases);
        var fit = new KernelFit(rows, design, shape.Penalties, Deadline, solvesAllRows: solvesAllRows);
        long width = design.Width;
        long ofRow = width * width / 2 + bases.Sum(basis => basis.Count * (basis.Space.Dimension + ExponentialWork));
        long ofFold = shape.Penalties.Length * width * width * width / 6;
        Interlocked.Add(ref work, rows.Rows.Length * ofRow + fit.Folds.Length * ofFold);
        onFit?.Invoke();
        return new(shape, fit, Deadline);
    }
}
