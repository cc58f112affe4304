namespace CvFeatureSelection;

/// <summary>
/// The single-level model of Mori et al., in the units of <see cref="ScaledFold"/> and with the bias substituted out. A binary
/// z_j selects feature j, and each fold has weights v with
/// <code>
///     z_j = 0  ⇒  v_j = 0,        z_j = 1  ⇒  (A·v)_j = c_j.
/// </code>
/// A held-out row has the shortfall r − V·v. The squared loss is written out in v; the hinge loss sums slacks s ≥ r − V·v, s ≥ 0.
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
        (this.problem, features, this.bounded, this.deadline) = (problem, problem.Candidates, bounded, deadline);
        var equations = problem.Equations<Scalar>(deadline);
        HeldOutWeight = equations.Sum(fold => fold.HeldOutWeight);
        Unit = UnitFor(HeldOutWeight / Enumerable.Range(0, equations.Length).Sum(k => problem.Folds.HeldOut(k).Length));

        Model.Notes.Add(Invariant($"Feature selection by cross-validation in {equations.Length} folds, written by CvFeatureSelection."));
        Model.Notes.Add($"The objective is the {(problem.Loss == Loss.Hinge ? "hinge" : "squared")} loss of the held-out rows"
            + (Unit == 1 ? "." : Invariant($", in units of {Unit}.")));
        Model.Notes.AddRange(features.Select(j => Invariant($"z{j} = 1 selects {problem.Data.X.Describe(j)}.")));
        int[] selected = Array.ConvertAll(features, j => Model.Add(Variable.Binary(Invariant($"z{j}"))));
        AddConstraints();
        if (gammas is [double gamma])
        {
            Model.Notes.Add(Invariant($"Gamma is {gamma}."));
            AddFolds(gamma, selected, "");
        }
        else
        {
            AddGrid(gammas);
        }
    }

    public MipModel Model { get; } = new();

    /// <summary>The criterion is the objective times this. It is 1 unless the rows' weights are far from 1.</summary>
    public double Unit { get; }

    /// <summary>The weight of the held-out rows of all folds, which is the criterion of a model that scores every row 0.</summary>
    public double HeldOutWeight { get; }

    /// <summary>Refuses, before anything is allocated, a model that would exhaust the memory.</summary>
    public static void CheckSize(Problem problem, int gammas)
    {
        double p = problem.Candidates.Length, folds = problem.Folds.Count;
        double rows = problem.Folds.Repeats.Sum(blocks => blocks.Sum(block => (double)block.Length));
        double count = gammas * (folds * p * (p + 1) + (problem.Loss == Loss.Hinge ? rows * (p + 1) : folds * p * (p + 1) / 2));
        if (count > MostCoefficients)
        {
            throw new ArgumentException(
                Invariant($"The model of {p} features in {folds} folds would have {count:N0} coefficients. ")
                + Invariant($"The limit is {MostCoefficients:N0}. ")
                + $"Use fewer {(problem.Loss == Loss.Hinge ? "features, folds or rows" : "features or folds")}, or the built-in search.");
        }
    }

    /// <summary>The subset that values of the binaries round to.</summary>
    public int[] Subset(double[] binaries) => [.. features.Where((_, z) => binaries[z] > 0.5)];

    /// <summary>The values of the binaries that select a subset.</summary>
    public double[] Binaries(int[] subset) => Array.ConvertAll(features, j => subset.Contains(j) ? 1.0 : 0);

    /// <summary>The row that rules out one subset and no other: at least one binary differs.</summary>
    public Row AnyBut(int[] subset, string name) =>
        new(name, [.. Binaries(subset).Select((value, z) => new Term(z, 1 - 2 * value))], Sense.AtLeast, 1 - subset.Length);

    /// <summary>A solver's tolerances are absolute, so a quantity far from 1 is counted in a power of ten.</summary>
    private static double UnitFor(double size) =>
        size is >= 0.01 and <= 1e4 ? 1 : Math.Pow(10, Math.Max(-300, Math.Floor(Math.Log10(size))));

    private void AddConstraints()
    {
        var limits = problem.Constraints;
        int Z(int feature) => Array.BinarySearch(features, feature);
        void Add(FormattableString name, IEnumerable<Term> terms, Sense sense, double right) =>
            Model.Rows.Add(new(Invariant(name), [.. terms], sense, right));

        foreach (int j in limits.Required)
        {
            Add($"required{j}", [new(Z(j), 1)], Sense.Equal, 1);
        }

        foreach (int[] group in limits.Groups)
        {
            foreach (int j in group.Skip(1))
            {
                Add($"group{j}", [new(Z(group[0]), 1), new(Z(j), -1)], Sense.Equal, 0);
            }

            if (limits.Cost(group) > limits.Budget)
            {
                Add($"unaffordable{group[0]}", [new(Z(group[0]), 1)], Sense.Equal, 0);
            }
        }

        // The constraints leave out the constant columns that no wanted subset needs.
        foreach (int j in features.Except(limits.Candidates()))
        {
            Add($"constant{j}", [new(Z(j), 1)], Sense.Equal, 0);
        }

        var size = features.Select((_, z) => new Term(z, 1));
        if (limits.Min > limits.Required.Length)
        {
            Add($"least_size", size, Sense.AtLeast, limits.Min);
        }

        if (limits.Max < features.Length)
        {
            Add($"greatest_size", size, Sense.AtMost, limits.Max);
        }

        int[] priced = Array.FindAll(features, j => limits.Costs[j] > 0 && limits.Costs[j] <= limits.Budget);
        if (limits.Cost(priced) > limits.Budget)
        {
            double unit = UnitFor(limits.Budget);
            Add($"budget", priced.Select(j => new Term(Z(j), limits.Costs[j] / unit)), Sense.AtMost, limits.Budget / unit);
        }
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
            AddFolds(gammas[m], copies[m], tag);
        }

        Model.Rows.Add(new("one_gamma", [.. chosen.Select(g => new Term(g, 1))], Sense.Equal, 1));
        Model.Rows.AddRange(features.Select((j, z) =>
            new Row(Invariant($"selected{j}"), [new(z, -1), .. copies.Select(copy => new Term(copy[z], 1))], Sense.Equal, 0)));
        Model.Constant -= (gammas.Length - 1) * problem.Evaluate([], deadline).Loss / Unit;
    }

    private void AddFolds(double gamma, int[] binaries, string tag)
    {
        int p = features.Length;
        foreach (var (k, equations) in (problem with { Gamma = gamma }).Equations<Scalar>(deadline).Index())
        {
            deadline.ThrowIfDue();
            var fold = new ScaledFold(equations, k);
            Model.Doubt ??= fold.Doubt;
            string Name(string kind, int index) => Invariant($"{kind}{k}_{index}{tag}");

            int first = Model.Variables.Count;
            for (int j = 0; j < p; j++)
            {
                var (lower, upper) = bounded ? fold.Bounds(j) : (double.NegativeInfinity, double.PositiveInfinity);
                double cost = problem.Loss == Loss.Hinge ? 0 : -2 * fold.G(j, p) / Unit;
                int v = Model.Add(new(Name("v", features[j]), lower, upper, cost));
                Model.Rows.Add(new(Name("off", features[j]), [new(v, 1)], Sense.Equal, 0, (binaries[j], 0)));
                Model.Rows.Add(new(Name("on", features[j]), [.. Terms(first, fold.A(j))], Sense.Equal, fold.C(j), (binaries[j], 1)));
            }

            if (problem.Loss == Loss.Squared)
            {
                AddSquares(fold, first);
                continue;
            }

            foreach (int i in problem.Folds.HeldOut(k))
            {
                deadline.ThrowIfDue();
                var (row, r) = fold.HeldOut(i);
                int slack = Model.Add(new(Name("s", i), 0, double.PositiveInfinity, problem.Data.Weight(i) / Unit));
                Model.Rows.Add(new(Name("margin", i), [new(slack, 1), .. Terms(first, row)], Sense.AtLeast, r));
            }
        }
    }

    /// <summary>The terms vᵀVᵀV·v and rᵀr of ‖r − V·v‖². The third is in the costs of v.</summary>
    private void AddSquares(ScaledFold fold, int first)
    {
        int p = features.Length;
        Model.Constant += fold.G(p, p) / Unit;
        for (int i = 0; i < p; i++)
        {
            Model.Products.AddRange(Enumerable.Range(i, p - i)
                .Select(j => new Product(first + i, first + j, (i == j ? 1 : 2) * fold.G(i, j) / Unit))
                .Where(product => product.Coefficient != 0));
        }
    }

    private static IEnumerable<Term> Terms(int first, double[] coefficients) =>
        coefficients.Select((coefficient, j) => new Term(first + j, coefficient)).Where(term => term.Coefficient != 0);
}
