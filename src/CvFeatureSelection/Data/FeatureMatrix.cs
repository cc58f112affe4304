using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;

namespace CvFeatureSelection;

/// <summary>
/// Rows of features, with optional column names. Jagged arrays, rectangular arrays and MathNet matrices convert to it
/// implicitly. Arrays are read in place and never changed; do not change them while a fit is running.
/// </summary>
public sealed class FeatureMatrix
{
    // Wider rows are long enough for the processor to read ahead by itself, and fewer values stay in the cache.
    private const int RowsReadAhead = 12, WidestReadAhead = 256, LeastValuesToReadAhead = 50_000;

    private readonly double[][]? jagged;
    private readonly double[,]? rectangular;
    private readonly bool readsAhead;

    /// <summary>Wraps one array per row.</summary>
    /// <param name="x">The rows, all of one length.</param>
    /// <param name="names">A distinct name for each column, or null for x0, x1, ...</param>
    /// <exception cref="ArgumentException">The rows are empty or ragged, or the names do not fit the columns.</exception>
    public FeatureMatrix(double[][] x, IEnumerable<string>? names = null)
        : this((x ?? throw new ArgumentNullException(nameof(x))).Length, CommonLength(x), names) => jagged = x;

    /// <summary>Wraps an array indexed by row, then column.</summary>
    /// <inheritdoc cref="FeatureMatrix(double[][], IEnumerable{string})"/>
    public FeatureMatrix(double[,] x, IEnumerable<string>? names = null)
        : this((x ?? throw new ArgumentNullException(nameof(x))).GetLength(0), x.GetLength(1), names) => rectangular = ZeroBased(x);

    /// <summary>Copies a MathNet matrix.</summary>
    /// <inheritdoc cref="FeatureMatrix(double[][], IEnumerable{string})"/>
    public FeatureMatrix(Matrix<double> x, IEnumerable<string>? names = null)
        : this((x ?? throw new ArgumentNullException(nameof(x))).ToArray(), names)
    {
    }

    private FeatureMatrix(int rows, int columns, IEnumerable<string>? names)
    {
        if (rows == 0 || columns == 0)
        {
            throw new ArgumentException(Invariant($"X is empty: it has {rows} rows and {columns} columns."));
        }

        RowCount = rows;
        ColumnCount = columns;
        readsAhead = columns <= WidestReadAhead && (long)rows * columns >= LeastValuesToReadAhead;
        HasNames = names is not null;
        Names = Array.AsReadOnly(names is null ? DefaultNames(columns) : CheckNames([.. names], columns));
    }

    /// <summary>The number of rows, n.</summary>
    public int RowCount { get; }

    /// <summary>The number of features, p.</summary>
    public int ColumnCount { get; }

    /// <summary>The columns' names: the caller's, or x0, x1, ...</summary>
    public IReadOnlyList<string> Names { get; }

    internal bool HasNames { get; }

    /// <summary>Wraps one array per row.</summary>
    public static implicit operator FeatureMatrix(double[][] x) => new(x);

    /// <summary>Wraps an array indexed by row, then column.</summary>
    public static implicit operator FeatureMatrix(double[,] x) => new(x);

    /// <summary>Copies a MathNet matrix.</summary>
    public static implicit operator FeatureMatrix(Matrix<double> x) => new(x);

    /// <summary>The values of the row with the given zero-based index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Row(int index) =>
        jagged is not null ? jagged[index] : MemoryMarshal.CreateReadOnlySpan(ref rectangular![index, 0], ColumnCount);

    /// <summary>Call this at each place in a pass over scattered rows, so that later rows arrive while this one is worked on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void ReadAhead(int[] rows, int at)
    {
        if (!readsAhead || at + RowsReadAhead >= rows.Length)
        {
            return;
        }

        int row = rows[at + RowsReadAhead];
        if (jagged is null)
        {
            Prefetch.From(ref rectangular![row, 0], ColumnCount);
        }
        else
        {
            Prefetch.Array(in jagged[row], ColumnCount);
        }
    }

    /// <summary>The given rows, under the same names.</summary>
    internal FeatureMatrix Take(int[] rows) =>
        new(Array.ConvertAll(rows, i => jagged?[i] ?? Row(i).ToArray()), HasNames ? Names : null);

    /// <summary>How messages refer to a column.</summary>
    internal string Describe(int column) => HasNames ? $"feature '{Names[column]}'" : Invariant($"column {column}");

    internal string Describe(IEnumerable<int> columns) => string.Join(", ", columns.Select(Describe));

    internal static string[] DefaultNames(int count) => [.. Enumerable.Range(0, count).Select(j => Invariant($"x{j}"))];

    internal static string[] CheckNames(string[] names, int columns)
    {
        if (names.Length != columns)
        {
            throw new ArgumentException(Invariant($"There are {names.Length} names for {columns} columns."), nameof(names));
        }

        var seen = new Dictionary<string, int>(StringComparer.Ordinal);
        for (int j = 0; j < names.Length; j++)
        {
            if (!seen.TryAdd(names[j] ?? throw new ArgumentException(Invariant($"Column {j}'s name is null."), nameof(names)), j))
            {
                throw new ArgumentException(
                    Invariant($"Columns {seen[names[j]]} and {j} are both named '{names[j]}'. Names must differ."), nameof(names));
            }
        }

        return names;
    }

    /// <summary>Spreadsheet interop returns arrays whose indices start at 1.</summary>
    private static double[,] ZeroBased(double[,] x)
    {
        if (x.GetLowerBound(0) == 0 && x.GetLowerBound(1) == 0)
        {
            return x;
        }

        double[,] copy = new double[x.GetLength(0), x.GetLength(1)];
        Array.Copy(x, copy, x.Length);
        return copy;
    }

    private static int CommonLength(double[][] x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if ((x[i] ?? throw new ArgumentException(Invariant($"Row {i} is null."), nameof(x))).Length != x[0].Length)
            {
                throw new ArgumentException(
                    Invariant($"X is ragged: row {i} has {x[i].Length} values, but row 0 has {x[0].Length}."), nameof(x));
            }
        }

        return x.Length == 0 ? 0 : x[0].Length;
    }
}
