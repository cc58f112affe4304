namespace CvFeatureSelection;

/// <summary>Writes a model in the LP format, as Gurobi reads it. Every number reads back to the same double.</summary>
internal static class LpFormat
{
    private const int TermsPerLine = 4;

    public static void Write(MipModel model, TextWriter writer)
    {
        string Name(int variable) => model.Variables[variable].Name;
        foreach (string comment in model.Comments())
        {
            writer.WriteLine($"\\ {comment}");
        }

        // Gurobi takes a bare constant in the objective for a name, so it multiplies a variable that is fixed at 1.
        bool hasConstant = model.Constant != 0;
        var objective = model.Variables.Where(variable => variable.Cost != 0).Select(variable => Signed(variable.Cost, variable.Name));
        objective = hasConstant ? objective.Append(Signed(model.Constant, "one")) : objective;
        if (model.Products.Count > 0)
        {
            var doubled = model.Products.Select(product => Signed(
                2 * product.Coefficient, Name(product.First) + (product.First == product.Second ? " ^2" : $" * {Name(product.Second)}")));
            objective = objective.Append("+ [").Concat(WithoutFirstPlus(doubled)).Append("] / 2");
        }

        writer.WriteLine("Minimize");
        WriteWrapped(writer, " loss:", objective, "");

        writer.WriteLine("Subject To");
        foreach (var row in model.Rows)
        {
            string head = row.If is var (binary, value) ? Invariant($" {row.Name}: {Name(binary)} = {value} ->") : $" {row.Name}:";
            string sense = row.Sense switch { Sense.AtMost => "<=", Sense.AtLeast => ">=", _ => "=" };
            var terms = row.Terms.Select(term => Signed(term.Coefficient, Name(term.Variable)));
            WriteWrapped(writer, head, terms, Invariant($" {sense} {row.Right + 0}"));
        }

        writer.WriteLine("Bounds");
        foreach (var (name, lower, upper, _, _) in model.Variables.Where(variable => !variable.IsBinary))
        {
            writer.WriteLine(
                double.IsFinite(upper) ? Invariant($" {lower} <= {name} <= {upper}")
                : double.IsFinite(lower) ? Invariant($" {name} >= {lower}")
                : $" {name} free");
        }

        if (hasConstant)
        {
            writer.WriteLine(" one = 1");
        }

        writer.WriteLine("Binaries");
        WriteWrapped(writer, "", model.Variables.Where(variable => variable.IsBinary).Select(variable => variable.Name), "");
        writer.WriteLine("End");
    }

    private static string Signed(double coefficient, string name) =>
        (coefficient < 0 ? "- " : "+ ") + (Math.Abs(coefficient) == 1 ? name : Invariant($"{Math.Abs(coefficient)} {name}"));

    private static IEnumerable<string> WithoutFirstPlus(IEnumerable<string> terms) =>
        terms.Select((term, i) => i == 0 && term[0] == '+' ? term[2..] : term);

    private static void WriteWrapped(TextWriter writer, string head, IEnumerable<string> terms, string tail)
    {
        writer.Write(head);
        foreach (var (i, term) in WithoutFirstPlus(terms).Index())
        {
            writer.Write(i > 0 && i % TermsPerLine == 0 ? $"{writer.NewLine}   " : " ");
            writer.Write(term);
        }

        writer.WriteLine(tail);
    }
}
