namespace Gurobi;

public class GRBVar
{
    private readonly GRBModel model;

    internal GRBVar(GRBModel model, double lower, double upper, char type, string name) =>
        (this.model, Lower, Upper, Type, Name) = (model, lower, upper, type, name);

    public double X => model.Outcome?.Values?[Name] ?? throw GRBException.NotAvailable(nameof(X));

    /// <summary>1e101 stands for no start.</summary>
    public double Start { get; set; } = 1e101;

    internal double Lower { get; }
    internal double Upper { get; }
    internal char Type { get; }
    internal string Name { get; }
}

public class GRBConstr;

public class GRBGenConstr;
