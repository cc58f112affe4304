namespace CvFeatureSelection;

/// <summary>
/// A mixed-integer model as plain data: minimise <see cref="Constant"/> + Σ cost·variable + Σ <see cref="Products"/> subject
/// to <see cref="Rows"/>. Variables are known by their position.
/// </summary>
internal sealed class MipModel
{
    public List<Variable> Variables { get; } = [];
    public List<Row> Rows { get; } = [];
    public List<Product> Products { get; } = [];
    public double Constant { get; set; }

    /// <summary>What a reader of the file should know. These may hold the user's text.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Why a solver's proof of this model cannot be trusted, if it cannot.</summary>
    public SelectionWarning? Doubt { get; set; }

    /// <returns>The variable's position.</returns>
    public int Add(Variable variable)
    {
        Variables.Add(variable);
        return Variables.Count - 1;
    }

    /// <summary>The notes and the doubt in short lines of printable ASCII, which no reader can take for anything but a comment.</summary>
    public IEnumerable<string> Comments() => (Doubt is null ? Notes : Notes.Append(Doubt.Message))
        .Select(note => string.Concat(note.Select(c => c is >= ' ' and <= '~' ? c.ToString() : Invariant($"\\u{(int)c:x4}"))))
        .SelectMany(note => note.Chunk(200), (_, line) => new string(line));
}

internal readonly record struct Variable(string Name, double Lower, double Upper, double Cost = 0, bool IsBinary = false)
{
    public static Variable Binary(string name) => new(name, 0, 1, IsBinary: true);
}

internal readonly record struct Term(int Variable, double Coefficient);

/// <summary>Coefficient · first · second, with no factor of one half. Each pair of variables appears once.</summary>
internal readonly record struct Product(int First, int Second, double Coefficient);

/// <summary>The values are Gurobi's.</summary>
internal enum Sense { AtMost = '<', Equal = '=', AtLeast = '>' }

/// <summary>
/// A linear constraint; with <paramref name="If"/>, an indicator constraint,
/// which holds only when that binary has that value.
/// </summary>
internal sealed record Row(string Name, Term[] Terms, Sense Sense, double Right, (int Binary, int Value)? If = null);
