using CvFeatureSelection.Scip;

namespace Gurobi;

/// <summary>Passes a model to SCIP as a file. It shares no code with the library's writers, which could hide a fault.</summary>
internal static class LpFile
{
    public static ScipResult Use(GRBModel model, Func<string, ScipResult> solve)
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.lp");
        try
        {
            File.WriteAllLines(path, Lines(model).Select(Invariant));
            return solve(path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static IEnumerable<FormattableString> Lines(GRBModel model)
    {
        var objective = model.Objective;
        yield return $"Minimize\n objective: {objective.Constant} constant_term {Sum(objective.Terms)}";
        if (objective.Products.Count > 0)
        {
            var doubled = objective.Products.Select(term => Term(2 * term.Coefficient, $"{term.First.Name} * {term.Second.Name}"));
            yield return $" + [ {string.Concat(doubled)} ] / 2";
        }

        yield return $"Subject To";
        foreach (var row in model.Constraints)
        {
            string condition = row.Trigger is null ? "" : Invariant($"{row.Trigger.Name} = {row.Value} ->");
            yield return $" {row.Name}: {condition} {Sum(row.Terms)} {row.Sense} {row.Right}";
        }

        // SCIP needs bounds on the variables of a quadratic objective, where Gurobi does not.
        double widest = objective.Products.Count > 0 ? 1e3 : 1e20;
        yield return $"Bounds\n constant_term = 1";
        foreach (var variable in model.Variables)
        {
            yield return $" {Math.Max(variable.Lower, -widest)} <= {variable.Name} <= {Math.Min(variable.Upper, widest)}";
        }

        yield return $"Binaries\n{string.Concat(model.Variables.Where(variable => variable.Type == 'B').Select(z => $" {z.Name}\n"))}End";
    }

    private static string Sum(IEnumerable<(double Coefficient, GRBVar Variable)> terms) =>
        string.Concat(terms.Select(term => Term(term.Coefficient, term.Variable.Name)));

    private static string Term(double coefficient, string name) =>
        Invariant($"\n {(coefficient < 0 ? '-' : '+')} {Math.Abs(coefficient)} {name}");
}
