namespace CvFeatureSelection;

/// <summary>
/// The single-level model of Mori et al., in the units of <see cref="ScaledFold"/> and with the bias substituted out. A binary
/// z_j selects feature j, and each fold has, for each target column, weights v with
/// <code>
///     z_j = 0  ⇒  v_j = 0,        z_j = 1  ⇒  (A·v)_j = c_j.
/// </code>
/// A held-out row has the shortfall r − V·v. The squared loss is written out in v. A piecewise linear loss sums slacks that lie
/// above both its lines: s ≥ r − V·v, and s ≥ 0 for the hinge or s ≥ V·v − r for the absolute loss.
/// The first variables are the z of <see cref="Problem.Candidates"/>, in order.
/// </summary>
internal sealed class Formulation
{
    /// <summary>About 2 GB, once Gurobi has its copy, and far beyond what it could solve.</summary>
    private const double MostCoefficients = 2e7;

    private readonly Problem problem;
    private readonly int[] features;
    private readonly bool bounded;
    private readonly Deadline deadline;

    /// <param name="problem">The problem.</param>
    /// <param name="gammas">The values of γ among which the model chooses.</param>
    /// <param name="bounded">Whether the weights get their proven bounds.</param>
    /// <param name="deadline">When to give up.</param>
    public Formulation(Problem problem, double[] gammas, bool bounded, Deadline deadline)
    {
        this.problem = problem;
        this.bounded = bounded;
        this.deadline = deadline;
        features = problem.Candidates;
        Units = new(problem with { Gamma = gammas[0] }, deadline);
        AddNotes();
        int[] binaries = AddSelection();
        if (gammas is [double gamma])
        {
            Model.Notes.Add(Invariant($"Gamma is {gamma}."));
            AddRegressions(gamma, binaries, "");
        }
        else
        {
            AddGrid(gammas);
        }
    }

    public MipModel Model { get; } = new();
    public SolverUnits Units { get; }

    /// <summary>Refuses, before anything is allocated, a model that would exhaust the memory.</summary>
    public static void CheckSize(Problem problem, int gammas)
    {
        double p = problem.Candidates.Length, folds = problem.Folds.Count;
        double rows = problem.Folds.Repeats.Sum(blocks => blocks.Sum(block => (double)block.Length));
        double ofLoss = problem.Loss switch
        {
            SquaredLoss => folds * p * (p + 1) / 2,
            PiecewiseLinearLoss linear => rows * (p + 1) * (linear.LeastSlope == 0 ? 1 : 2),
            _ => throw problem.Loss.UnknownShape(),
        };
        double count = (folds * p * (p + 1) + ofLoss) * gammas * problem.Data.Target.ColumnCount;
        if (count > MostCoefficients)
        {
            throw new ArgumentException(
                Invariant($"The model of {p} features in {folds} folds would have {count:N0} coefficients. ")
                + Invariant($"The limit is {MostCoefficients:N0}. ")
                + $"Use fewer {(problem.Loss is SquaredLoss ? "features or folds" : "features, folds or rows")}, or the built-in search.");
        }
    }

    /// <summary>The subset that values of the binaries round to.</summary>
    public int[] Subset(double[] binaries) => [.. features.Where((_, z) => binaries[z] > 0.5)];

    /// <summary>The values of the binaries that select a subset.</summary>
    public double[] Binaries(int[] subset) => Array.ConvertAll(features, j => subset.Contains(j) ? 1.0 : 0);

    /// <summary>The row that rules out one subset and no other: at least one binary differs.</summary>
    public Row AnyBut(int[] subset, string name) =>
        new(name, [.. Binaries(subset).Select((value, z) => new Term(z, 1 - 2 * value))], Sense.AtLeast, 1 - subset.Length);

    private static IEnumerable<Term> Terms(int firstVariable, double[] coefficients, double factor = 1) =>
        coefficients.Select((coefficient, j) => new Term(firstVariable + j, factor * coefficient)).Where(term => term.Coefficient != 0);

    private void AddNotes()
    {
        string price = problem.Constraints.Price > 0 ? Invariant($" and {problem.Constraints.Price} for each input selected") : "";
        string unit = Units.Objective == 1 ? "" : Invariant($", in units of {Units.Objective}");
        Model.Notes.Add(Invariant($"Feature selection by cross-validation in {problem.Folds.Count} folds, written by CvFeatureSelection."));
        Model.Notes.Add($"The objective is the {problem.Loss.Name} loss of the held-out rows{price}{unit}.");
        Model.Notes.AddRange(features.Select(j => Invariant($"z{j} = 1 selects {problem.Data.X.Describe(j)}.")));
        var target = problem.Data.Target;
        if (target.ColumnCount > 1)
        {
            Model.Notes.AddRange(target.ClassNames.Select((name, column) => Invariant($"Names with _c{column} are for class '{name}'.")));
        }
    }

    /// <returns>The binaries z.</returns>
    private int[] AddSelection()
    {
        int[] binaries = Array.ConvertAll(features, j => Model.Add(Variable.Binary(Invariant($"z{j}"))));
        var rows = new SelectionRows(problem);
        Model.Rows.AddRange(rows.All());
        foreach (var (z, size) in rows.Size())
        {
            Model.Variables[z] = Model.Variables[z] with { Cost = size * problem.Constraints.Price / Units.Objective };
        }

        return binaries;
    }

    /// <summary>
    /// Each γ has its own copy of the folds, and only the chosen one may select features. Every other copy has the loss of the
    /// empty subset, which does not depend on γ and is taken off again.
    /// </summary>
    private void AddGrid(double[] gammas)
    {
        int[] chosen = [.. gammas.Select((_, m) => Model.Add(Variable.Binary(Invariant($"g{m}"))))];
        int[][] copies = new int[gammas.Length][];
        for (int m = 0; m < gammas.Length; m++)
        {
            string tag = Invariant($"_g{m}");
            Model.Notes.Add(Invariant($"g{m} = 1 chooses gamma {gammas[m]}."));
            copies[m] = Array.ConvertAll(features, j => Model.Add(Variable.Binary(Invariant($"u{j}{tag}"))));
            Model.Rows.AddRange(features.Select((j, z) =>
                new Row(Invariant($"chosen{j}{tag}"), [new(copies[m][z], 1), new(chosen[m], -1)], Sense.AtMost, 0)));
            AddRegressions(gammas[m], copies[m], tag);
        }

        Model.Rows.Add(new("one_gamma", [.. chosen.Select(g => new Term(g, 1))], Sense.Equal, 1));
        Model.Rows.AddRange(features.Select((j, z) =>
            new Row(Invariant($"selected{j}"), [new(z, -1), .. copies.Select(copy => new Term(copy[z], 1))], Sense.Equal, 0)));
        Model.Constant -= (gammas.Length - 1) * problem.Evaluate([], deadline).Loss / Units.Objective;
    }

    private void AddRegressions(double gamma, int[] binaries, string gammaTag)
    {
        foreach (var equations in (problem with { Gamma = gamma }).Equations<Scalar>(deadline))
        {
            deadline.ThrowIfDue();
            var fold = new ScaledFold(equations, Units.Sigma);
            Model.Doubt ??= fold.Doubt;
            string classTag = problem.Data.Target.ColumnCount > 1 ? Invariant($"_c{equations.TargetColumn}") : "";
            string Name(string kind, int index) => Invariant($"{kind}{equations.Fold}_{index}{classTag}{gammaTag}");
            int firstWeight = AddWeights(fold, binaries, Name);
            switch (problem.Loss)
            {
                case SquaredLoss:
                    AddSquares(fold, firstWeight);
                    break;
                case PiecewiseLinearLoss linear:
                    AddSlacks(fold, problem.Folds.HeldOut(equations.Fold), linear, firstWeight, Name);
                    break;
                default:
                    throw problem.Loss.UnknownShape();
            }
        }
    }

    /// <returns>The position of the first weight.</returns>
    private int AddWeights(ScaledFold fold, int[] binaries, Func<string, int, string> name)
    {
        int first = Model.Variables.Count;
        foreach (int slot in fold.Slots)
        {
            int feature = features[slot - 1], z = binaries[slot - 1];
            var (lower, upper) = bounded ? fold.Bounds(slot) : (double.NegativeInfinity, double.PositiveInfinity);
            int v = Model.Add(new(name("v", feature), lower, upper));
            Model.Rows.Add(new(name("off", feature), [new(v, 1)], Sense.Equal, 0, (z, 0)));
            Model.Rows.Add(new(name("on", feature), [.. Terms(first, fold.A(slot))], Sense.Equal, fold.C(slot), (z, 1)));
        }

        return first;
    }

    /// <summary>‖r − V·v‖² = rᵀr − 2·rᵀV·v + vᵀVᵀV·v.</summary>
    private void AddSquares(ScaledFold fold, int firstWeight)
    {
        Model.Constant += fold.G(0, 0) * Units.LossFactor;
        foreach (int i in fold.Slots)
        {
            int v = firstWeight + i - 1;
            Model.Variables[v] = Model.Variables[v] with { Cost = -2 * fold.G(i, 0) * Units.LossFactor };
            Model.Products.AddRange(fold.Slots.Skip(i - 1)
                .Select(j => new Product(v, firstWeight + j - 1, (i == j ? 1 : 2) * fold.G(i, j) * Units.LossFactor))
                .Where(product => product.Coefficient != 0));
        }
    }

    private void AddSlacks(ScaledFold fold, int[] rows, PiecewiseLinearLoss loss, int firstWeight, Func<string, int, string> name)
    {
        foreach (int i in rows)
        {
            deadline.ThrowIfDue();
            var (row, r) = fold.HeldOut(i, loss);
            int slack = Model.Add(new(name("s", i), 0, double.PositiveInfinity, problem.Data.Weight(i) * Units.LossFactor));
            Model.Rows.Add(new(name("margin", i), [new(slack, 1), .. Terms(firstWeight, row)], Sense.AtLeast, r));
            if (loss.LeastSlope != 0)
            {
                Term[] terms = [new(slack, 1), .. Terms(firstWeight, row, loss.LeastSlope)];
                Model.Rows.Add(new(name("excess", i), terms, Sense.AtLeast, loss.LeastSlope * r));
            }
        }
    }
}
