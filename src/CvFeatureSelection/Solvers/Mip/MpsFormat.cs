using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>Writes a model in the free MPS format, as Gurobi reads it. Every number reads back to the same double.</summary>
internal sealed class MpsFormat
{
    // The format wants names for the objective's row, the vector of right-hand sides and the set of bounds.
    private const string Objective = "loss";
    private const string RightSides = "right";
    private const string BoundSet = "bound";

    private readonly MipModel model;
    private readonly TextWriter writer;

    private MpsFormat(MipModel model, TextWriter writer)
    {
        this.model = model;
        this.writer = writer;
    }

    public static void Write(MipModel model, TextWriter writer)
    {
        var file = new MpsFormat(model, writer);
        file.WriteHeader();
        file.WriteRows();
        file.WriteColumns();
        file.WriteRightSides();
        file.WriteBounds();
        file.WriteProducts();
        file.WriteIndicators();
        writer.WriteLine("ENDATA");
    }

    private static string RowType(Sense sense) => sense switch
    {
        Sense.AtMost => "L",
        Sense.AtLeast => "G",
        _ => "E",
    };

    private string Name(int variable) => model.Variables[variable].Name;

    private void WriteHeader()
    {
        foreach (string comment in model.Comments())
        {
            writer.WriteLine($"* {comment}");
        }

        writer.WriteLine("NAME          selection");
    }

    private void WriteRows()
    {
        writer.WriteLine("ROWS");
        WriteFields("N", Objective);
        foreach (var row in model.Rows)
        {
            WriteFields(RowType(row.Sense), row.Name);
        }
    }

    private void WriteColumns()
    {
        writer.WriteLine("COLUMNS");
        var entriesOfVariable = model.Rows
            .SelectMany(row => row.Terms, (row, term) => (Row: row.Name, Term: term))
            .ToLookup(entry => entry.Term.Variable);
        foreach (var (position, variable) in model.Variables.Index())
        {
            // Every column has a cost, if only 0, so that a binary that appears in indicators alone is declared too.
            WriteEntry(variable.Name, Objective, variable.Cost);
            foreach (var entry in entriesOfVariable[position])
            {
                WriteEntry(variable.Name, entry.Row, entry.Term.Coefficient);
            }
        }
    }

    private void WriteRightSides()
    {
        writer.WriteLine("RHS");
        if (model.Constant != 0)
        {
            // The objective's right-hand side is minus its constant.
            WriteEntry(RightSides, Objective, -model.Constant);
        }

        foreach (var row in model.Rows.Where(row => row.Right != 0))
        {
            WriteEntry(RightSides, row.Name, row.Right);
        }
    }

    private void WriteBounds()
    {
        writer.WriteLine("BOUNDS");
        foreach (var variable in model.Variables)
        {
            if (variable.IsBinary)
            {
                WriteFields("BV", BoundSet, variable.Name);
            }
            else if (!double.IsFinite(variable.Lower))
            {
                Debug.Assert(!double.IsFinite(variable.Upper), "No variable is bounded from above alone.");
                WriteFields("FR", BoundSet, variable.Name);
            }
            else if (double.IsFinite(variable.Upper))
            {
                WriteFields("LO", BoundSet, variable.Name, variable.Lower);
                WriteFields("UP", BoundSet, variable.Name, variable.Upper);
            }
            else
            {
                Debug.Assert(variable.Lower == 0, "A variable that is not listed runs from 0 upwards.");
            }
        }
    }

    /// <summary>Writes one triangle of Q in ½·xᵀQx, so only the squares are doubled.</summary>
    private void WriteProducts()
    {
        if (model.Products.Count == 0)
        {
            return;
        }

        writer.WriteLine("QUADOBJ");
        foreach (var product in model.Products)
        {
            double entry = product.First == product.Second ? 2 * product.Coefficient : product.Coefficient;
            WriteEntry(Name(product.First), Name(product.Second), entry);
        }
    }

    private void WriteIndicators()
    {
        writer.WriteLine("INDICATORS");
        foreach (var row in model.Rows)
        {
            if (row.If is var (binary, value))
            {
                WriteFields("IF", row.Name, Name(binary), value);
            }
        }
    }

    private void WriteEntry(string column, string row, double number) => WriteFields(code: "", column, row, number);

    /// <summary>The first fields start where the fixed format has them, since readers tell the two formats apart line by line.</summary>
    private void WriteFields(string code, string first, string second = "", double? number = null)
    {
        // Adding zero turns −0 into +0.
        string line = Invariant($" {code,-2} {first,-8}  {second,-8}  {number + 0}");
        writer.WriteLine(line.TrimEnd());
    }
}
