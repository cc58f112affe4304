namespace CvFeatureSelection;

/// <summary>
/// What a solver is asked: the <see cref="Wanted"/> subsets of least criterion among those that the constraints allow.
/// Copies made by <c>with</c> share their passes over the data.
/// </summary>
internal sealed record Problem
{
    public const double PublishedGamma = 100;

    private readonly MomentCache<Scalar> plain;
    private readonly MomentCache<DoubleDouble> precise;

    public Problem(Dataset data, Settings settings, Loss loss, Constraints constraints)
        : this(data, settings, loss, constraints, settings.Folds.Split(data, settings.Seed))
    {
    }

    /// <summary>A problem on folds that have been dealt already.</summary>
    public Problem(Dataset data, Settings settings, Loss loss, Constraints constraints, Folds folds)
    {
        Data = data;
        Settings = settings;
        Loss = loss;
        Constraints = constraints;
        Folds = folds;
        Candidates = constraints.Candidates();
        plain = new(data, folds, Candidates, settings.Threads);
        precise = new(data, folds, Candidates, settings.Threads);
    }

    public Dataset Data { get; }
    public Settings Settings { get; init; }
    public Folds Folds { get; }

    /// <summary>The columns that the caller's constraints leave selectable: the features of <see cref="Equations{T}(Deadline)"/>.</summary>
    public int[] Candidates { get; }

    public Loss Loss { get; init; }
    public Constraints Constraints { get; init; }
    public double Gamma { get; init; } = PublishedGamma;
    public int Wanted { get; init; } = 1;

    /// <summary>The number of regressions that score a subset: one for each fold and target column. Solvers give each a lane.</summary>
    public int RegressionCount => Folds.Count * Data.Target.ColumnCount;

    /// <summary>A loss of 1 in the equations, in the caller's units. It is a power of two.</summary>
    public double LossUnit => Loss.Of(Data.TargetUnit);

    /// <summary>
    /// The equations over all <see cref="Candidates"/>: fold by fold, and within a fold for each target column. They take
    /// memory of the order of K·p².
    /// </summary>
    public FoldEquations<T>[] Equations<T>(Deadline deadline)
        where T : unmanaged, ILanes<T> => Cache<T>().Equations(this, deadline);

    /// <summary>The same from given moments.</summary>
    public FoldEquations<T>[] Equations<T>(FoldMoments<T> moments)
        where T : unmanaged, ILanes<T> =>
        [.. moments.Training.SelectMany((training, k) => Equations(moments.Columns, k, training, moments.HeldOut[k]))];

    /// <summary>One fold's equations for each target column.</summary>
    public FoldEquations<T>[] Equations<T>(Columns columns, int fold, Moments<T> training, Moments<T> heldOut)
        where T : unmanaged, ILanes<T>
    {
        var equations = new FoldEquations<T>[columns.TargetCount];
        equations[0] = new(columns, fold, training, heldOut, Gamma, Settings.Standardize);
        for (int column = 1; column < equations.Length; column++)
        {
            equations[column] = equations[0].For(column);
        }

        return equations;
    }

    public MomentCache<T> Cache<T>()
        where T : unmanaged, ILanes<T> => plain as MomentCache<T> ?? (MomentCache<T>)(object)precise;
}
