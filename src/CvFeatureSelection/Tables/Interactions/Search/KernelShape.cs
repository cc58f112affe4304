namespace CvFeatureSelection;

/// <summary>What the search for interactions varies. Columns are places among the problem's inputs.</summary>
/// <param name="Additive">The columns that have a term of their own.</param>
/// <param name="Joint">The columns of the Gaussian term.</param>
/// <param name="Width">The squared distance at which the kernel falls to 1/e, as a multiple of the mean squared distance.</param>
/// <param name="Penalties">The values of λ to choose from.</param>
internal sealed record KernelShape(int[] Additive, int[] Joint, double Width, double[] Penalties)
{
    /// <summary>The penalties to try when nothing is known.</summary>
    public static double[] AllPenalties => [0.003, 0.03, 0.3, 3, 30];

    /// <summary>All that the model reads, ascending.</summary>
    public int[] Columns => [.. Additive.Union(Joint).Order()];

    public static KernelShape AdditiveOnly(int[] columns) => new(columns, Joint: [], Width: 1, Penalties: [0]);

    public KernelShape WithoutJoint(IEnumerable<int> columns) => this with { Joint = [.. Joint.Except(columns)] };

    public KernelShape WithoutAdditive(IEnumerable<int> columns) => this with { Additive = [.. Additive.Except(columns)] };
}

/// <summary>How much a search for interactions may spend.</summary>
/// <param name="MostRows">The sample on which models are compared.</param>
/// <param name="Landmarks">The landmarks of those models.</param>
/// <param name="PruningWork">The multiply-adds after which no further round of pruning starts.</param>
/// <param name="LeastGain">The least fall in the loss that counts, as a share of the loss of a guess.</param>
/// <param name="LeastScoreGain">The least rise in the AUC, the accuracy or R² that counts.</param>
/// <param name="LeadOverCurves">The standard errors by which the kernel must beat finer curves of the same columns.</param>
internal sealed record SearchEffort(
    int MostRows, int Landmarks, double PruningWork, double LeastGain, double LeastScoreGain, double LeadOverCurves)
{
    /// <summary>The default check, which warns only of a gain that matters.</summary>
    public static SearchEffort Check { get; } =
        new(MostRows: 3000, Landmarks: 128, PruningWork: 2e9, LeastGain: 0.02, LeastScoreGain: 0.005, LeadOverCurves: 2);

    /// <summary>The search for a term to add.</summary>
    public static SearchEffort Full { get; } =
        new(MostRows: 10_000, Landmarks: 320, PruningWork: 4e10, LeastGain: 0.003, LeastScoreGain: 0.001, LeadOverCurves: 1);
}
