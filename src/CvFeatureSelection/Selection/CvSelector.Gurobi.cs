using System.Diagnostics.CodeAnalysis;

namespace CvFeatureSelection;

public abstract partial class CvSelector<TSelf>
{
    /// <summary>
    /// Solves the single-level MILP or MIQP with Gurobi instead of the built-in search. The application must reference the
    /// <c>Gurobi.Optimizer</c> package and have a licence, or else <c>Fit</c> throws a <see cref="GurobiException"/>.
    /// </summary>
    [RequiresUnreferencedCode(GurobiApi.NeedsReflection)]
    [RequiresDynamicCode(GurobiApi.NeedsReflection)]
    public TSelf UseGurobi() => UseGurobi(new());

    /// <inheritdoc cref="UseGurobi()"/>
    [RequiresUnreferencedCode(GurobiApi.NeedsReflection)]
    [RequiresDynamicCode(GurobiApi.NeedsReflection)]
    public TSelf UseGurobi(GurobiOptions options) => With(Options.UseGurobi(options));

    /// <summary>
    /// Writes the model that <see cref="UseGurobi()"/> solves, at full precision; Gurobi is not needed. Its optimum is the least
    /// criterion, and its binary <c>z3</c> says whether feature 3 is selected. The file is replaced whole or not at all.
    /// </summary>
    /// <param name="x">The rows.</param>
    /// <param name="y">A label for each row.</param>
    /// <param name="path">A file whose name ends in <c>.lp</c> or <c>.mps</c>.</param>
    /// <exception cref="ArgumentException">The data, the options or the extension are unusable, or the model is too large.</exception>
    /// <exception cref="IOException">The file could not be written.</exception>
    public void ExportModel<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, string path)
        where TLabel : notnull => Method.Export(Dataset.Read(x, y, Settings).Data, path);
}
