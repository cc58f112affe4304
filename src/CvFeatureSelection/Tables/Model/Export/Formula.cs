namespace CvFeatureSelection;

/// <summary>
/// A number for each row, as plain arithmetic on its cells: what SQL and ONNX both can say. It may be missing, as NULL or as NaN, and
/// arithmetic on it then is too.
/// </summary>
internal abstract record Formula
{
    public static implicit operator Formula(double value) => new Constant(value);

    public static Formula operator +(Formula left, Formula right) => new Sum([left, right]);

    public static Formula operator -(Formula left, Formula right) => new Arithmetic(left, '-', right);

    public static Formula operator *(Formula left, Formula right) => new Arithmetic(left, '*', right);

    public static Formula operator /(Formula left, Formula right) => new Arithmetic(left, '/', right);

    /// <summary>NaN is missing.</summary>
    internal sealed record Constant(double Value) : Formula;

    /// <summary>A cell's number, or its date as days since 1970-01-01. Codes for missing are still numbers here.</summary>
    internal sealed record Quantity(string Column, QuantityReading Reading) : Formula;

    /// <summary>The index of a cell's category. After the last come any other category, and then a missing cell.</summary>
    internal sealed record Category(string Column, CategoryReading Reading) : Formula
    {
        public int Other => Reading.Names.Length;

        /// <summary>The usual spellings of each category and of a missing cell, for a language that can only compare texts.</summary>
        public IEnumerable<(string Text, int Index)> Spellings() =>
            CategorySpellings.Of(Reading).Select(spelling => (spelling.Text, spelling.Index ?? Other + 1));
    }

    internal sealed record Sum(Formula[] Parts) : Formula;

    internal sealed record Arithmetic(Formula Left, char Operator, Formula Right) : Formula;

    internal sealed record Floor(Formula Operand) : Formula;

    internal sealed record Exp(Formula Operand) : Formula;

    /// <summary>The value of the first case whose condition holds.</summary>
    internal sealed record Choice((Condition When, Formula Then)[] Cases, Formula Otherwise) : Formula;

    /// <summary>An entry of a table, whose index is a whole number within it.</summary>
    internal sealed record Lookup(IReadOnlyList<double> Table, Formula Index) : Formula;

    internal sealed record Greatest(Formula[] Candidates) : Formula;

    /// <summary>The first, if several tie.</summary>
    internal sealed record IndexOfGreatest(Formula[] Candidates) : Formula;

    /// <summary>A value that is worked out once, however often this object is used.</summary>
    internal sealed record Shared(Formula Value) : Formula;
}

/// <summary>What a <see cref="Formula.Choice"/> asks of a row. No comparison holds of a missing value.</summary>
internal abstract record Condition
{
    internal sealed record IsMissing(Formula Operand) : Condition;

    internal sealed record IsBelow(Formula Left, Formula Right) : Condition;

    internal sealed record IsEqual(Formula Left, Formula Right) : Condition;
}
