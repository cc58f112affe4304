namespace CvFeatureSelection;

/// <summary>Writes a model in the free MPS format, as Gurobi reads it. Every number reads back to the same double.</summary>
internal static class MpsFormat
{
    private const string Objective = "loss";

    public static void Write(MipModel model, TextWriter writer)
    {
        string Name(int variable) => model.Variables[variable].Name;

        // The first fields start where the fixed format has them, since readers tell the two formats apart line by line.
        void Line(string code, string first, string second = "", double? number = null) =>
            writer.WriteLine(Invariant($" {code,-2} {first,-8}  {second,-8}  {number + 0}").TrimEnd());

        foreach (string comment in model.Comments())
        {
            writer.WriteLine($"* {comment}");
        }

        writer.WriteLine("NAME          selection");
        writer.WriteLine("ROWS");
        Line("N", Objective);
        model.Rows.ForEach(row => Line(row.Sense switch { Sense.AtMost => "L", Sense.AtLeast => "G", _ => "E" }, row.Name));

        // Every column has a cost, if only 0, so that a binary that appears in indicators alone is declared too.
        writer.WriteLine("COLUMNS");
        var columns = model.Rows.SelectMany(row => row.Terms, (row, term) => (row.Name, Term: term)).ToLookup(entry => entry.Term.Variable);
        foreach (var (position, variable) in model.Variables.Index())
        {
            Line("", variable.Name, Objective, variable.Cost);
            foreach (var (row, term) in columns[position])
            {
                Line("", variable.Name, row, term.Coefficient);
            }
        }

        // The objective's right-hand side is minus its constant.
        writer.WriteLine("RHS");
        foreach (var (row, right) in model.Rows.Select(row => (row.Name, row.Right)).Prepend((Objective, -model.Constant)))
        {
            if (right != 0)
            {
                Line("", "right", row, right);
            }
        }

        writer.WriteLine("BOUNDS");
        foreach (var (name, lower, upper, _, isBinary) in model.Variables)
        {
            if (isBinary || !double.IsFinite(lower))
            {
                Line(isBinary ? "BV" : "FR", "bound", name);
            }
            else if (double.IsFinite(upper))
            {
                Line("LO", "bound", name, lower);
                Line("UP", "bound", name, upper);
            }
        }

        // One triangle of Q in ½·xᵀQx: only the squares are doubled.
        if (model.Products.Count > 0)
        {
            writer.WriteLine("QUADOBJ");
            foreach (var (first, second, coefficient) in model.Products)
            {
                Line("", Name(first), Name(second), first == second ? 2 * coefficient : coefficient);
            }
        }

        writer.WriteLine("INDICATORS");
        foreach (var row in model.Rows)
        {
            if (row.If is var (binary, value))
            {
                Line("IF", row.Name, Name(binary), value);
            }
        }

        writer.WriteLine("ENDATA");
    }
}
