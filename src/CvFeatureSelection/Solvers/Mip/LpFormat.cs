using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>Writes a model in the LP format, as Gurobi reads it. Every number reads back to the same double.</summary>
internal sealed class LpFormat
{
    private const int TermsPerLine = 4;

    // Gurobi takes a bare constant in the objective for a name, so the constant multiplies this variable, which is fixed at 1.
    private const string One = "one";

    private readonly MipModel model;
    private readonly TextWriter writer;

    private LpFormat(MipModel model, TextWriter writer)
    {
        this.model = model;
        this.writer = writer;
    }

    private bool HasConstant => model.Constant != 0;

    public static void Write(MipModel model, TextWriter writer)
    {
        var file = new LpFormat(model, writer);
        file.WriteComments();
        file.WriteObjective();
        file.WriteRows();
        file.WriteBounds();
        file.WriteBinaries();
        writer.WriteLine("End");
    }

    private static string Signed(double coefficient, string name)
    {
        char sign = coefficient < 0 ? '-' : '+';
        double size = Math.Abs(coefficient);
        return size == 1 ? $"{sign} {name}" : Invariant($"{sign} {size} {name}");
    }

    private static IEnumerable<string> WithoutFirstPlus(IEnumerable<string> terms) =>
        terms.Select((term, position) => position == 0 && term[0] == '+' ? term["+ ".Length..] : term);

    private static string Relation(Sense sense) => sense switch
    {
        Sense.AtMost => "<=",
        Sense.AtLeast => ">=",
        _ => "=",
    };

    private static string Bounds(Variable variable)
    {
        if (double.IsFinite(variable.Upper))
        {
            Debug.Assert(double.IsFinite(variable.Lower), "No variable is bounded from above alone.");
            return Invariant($"{variable.Lower} <= {variable.Name} <= {variable.Upper}");
        }

        return double.IsFinite(variable.Lower) ? Invariant($"{variable.Name} >= {variable.Lower}") : $"{variable.Name} free";
    }

    private string Name(int variable) => model.Variables[variable].Name;

    private void WriteComments()
    {
        foreach (string comment in model.Comments())
        {
            writer.WriteLine($"\\ {comment}");
        }
    }

    private void WriteObjective()
    {
        var terms = model.Variables.Where(variable => variable.Cost != 0).Select(variable => Signed(variable.Cost, variable.Name));
        if (HasConstant)
        {
            terms = terms.Append(Signed(model.Constant, One));
        }

        if (model.Products.Count > 0)
        {
            terms = terms.Append("+ [").Concat(WithoutFirstPlus(model.Products.Select(Doubled))).Append("] / 2");
        }

        writer.WriteLine("Minimize");
        WriteWrapped(" loss:", terms, tail: "");
    }

    /// <summary>The format halves all that stands in the objective's brackets.</summary>
    private string Doubled(Product product)
    {
        string factors = product.First == product.Second ? $"{Name(product.First)} ^2" : $"{Name(product.First)} * {Name(product.Second)}";
        return Signed(2 * product.Coefficient, factors);
    }

    private void WriteRows()
    {
        writer.WriteLine("Subject To");
        foreach (var row in model.Rows)
        {
            string condition = row.If is var (binary, value) ? Invariant($" {Name(binary)} = {value} ->") : "";
            var terms = row.Terms.Select(term => Signed(term.Coefficient, Name(term.Variable)));

            // Adding zero turns −0 into +0.
            WriteWrapped($" {row.Name}:{condition}", terms, Invariant($" {Relation(row.Sense)} {row.Right + 0}"));
        }
    }

    private void WriteBounds()
    {
        writer.WriteLine("Bounds");
        foreach (var variable in model.Variables.Where(variable => !variable.IsBinary))
        {
            writer.WriteLine($" {Bounds(variable)}");
        }

        if (HasConstant)
        {
            writer.WriteLine($" {One} = 1");
        }
    }

    private void WriteBinaries()
    {
        writer.WriteLine("Binaries");
        WriteWrapped(head: "", model.Variables.Where(variable => variable.IsBinary).Select(variable => variable.Name), tail: "");
    }

    private void WriteWrapped(string head, IEnumerable<string> terms, string tail)
    {
        writer.Write(head);
        foreach (var (position, term) in WithoutFirstPlus(terms).Index())
        {
            bool lineIsFull = position > 0 && position % TermsPerLine == 0;
            writer.Write(lineIsFull ? $"{writer.NewLine}   " : " ");
            writer.Write(term);
        }

        writer.WriteLine(tail);
    }
}
