namespace CvFeatureSelection;

/// <summary>
/// What a solver is asked: the <see cref="Wanted"/> subsets of least criterion among those that the constraints allow.
/// Copies made by <c>with</c> share their passes over the data.
/// </summary>
internal sealed record Problem
{
    private readonly MomentCache<Scalar> plain;
    private readonly MomentCache<DoubleDouble> precise;

    public Problem(Dataset data, Settings settings, Loss loss, Constraints constraints)
    {
        (Data, Settings, Loss, Constraints) = (data, settings, loss, constraints);
        Folds = settings.Folds.Split(data, settings.Seed);
        Candidates = constraints.Candidates();
        plain = new(data, Folds, Candidates, settings.Threads);
        precise = new(data, Folds, Candidates, settings.Threads);
    }

    public Dataset Data { get; }
    public Settings Settings { get; }
    public Folds Folds { get; }

    /// <summary>The features that the caller's constraints leave selectable: the columns of <see cref="Equations{T}(Deadline)"/>.</summary>
    public int[] Candidates { get; }

    public Loss Loss { get; init; }
    public Constraints Constraints { get; init; }
    public double Gamma { get; init; } = 100;
    public int Wanted { get; init; } = 1;

    /// <summary>Each fold's equations over all <see cref="Candidates"/>, in memory of the order of K·p².</summary>
    public FoldEquations<T>[] Equations<T>(Deadline deadline)
        where T : unmanaged, ILanes<T> => Equations(Cache<T>().All(deadline));

    public FoldEquations<T>[] Equations<T>(FoldMoments<T> moments)
        where T : unmanaged, ILanes<T> =>
        [.. moments.Training.Select(
            (training, k) => new FoldEquations<T>(moments.Columns, training, moments.HeldOut[k], Gamma, Settings.Standardize))];

    public MomentCache<T> Cache<T>()
        where T : unmanaged, ILanes<T> => plain as MomentCache<T> ?? (MomentCache<T>)(object)precise;
}
