namespace Gurobi;

public abstract class GRBExpr
{
    internal double Constant { get; set; }
    internal List<(double Coefficient, GRBVar Variable)> Terms { get; } = [];
    internal List<(double Coefficient, GRBVar First, GRBVar Second)> Products { get; } = [];
}

public class GRBLinExpr : GRBExpr
{
    public GRBLinExpr()
    {
    }

    public GRBLinExpr(double constant) => Constant = constant;

    public void AddTerm(double coeff, GRBVar var) => Terms.Add((coeff, var));

    public void AddTerms(double[] coeffs, GRBVar[] vars) => Terms.AddRange(coeffs.Zip(vars));

    public void AddConstant(double constant) => Constant += constant;
}

public class GRBQuadExpr : GRBExpr
{
    public GRBQuadExpr()
    {
    }

    public GRBQuadExpr(GRBLinExpr linear)
    {
        Constant = linear.Constant;
        Terms.AddRange(linear.Terms);
    }

    public void AddTerm(double coeff, GRBVar var) => Terms.Add((coeff, var));

    public void AddTerm(double coeff, GRBVar var1, GRBVar var2) => Products.Add((coeff, var1, var2));

    public void AddConstant(double constant) => Constant += constant;
}
