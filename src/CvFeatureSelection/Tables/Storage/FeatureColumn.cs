using System.Diagnostics;
using System.Globalization;

namespace CvFeatureSelection;

/// <summary>A named, immutable column of a <see cref="FeatureTable"/>. Any cell may be missing.</summary>
/// <remarks>A number or a date takes 8 bytes, a Boolean 2, and a text 4: each distinct text is stored once.</remarks>
public sealed partial class FeatureColumn
{
    /// <summary>The code of a missing cell in <see cref="WrapText"/> and <see cref="Codes"/>.</summary>
    public const int MissingCode = -1;

    private const long MissingTicks = -1;

    // The kind says which of these holds the cells.
    private readonly Cells cells;

    private FeatureColumn(string name, FeatureColumnKind kind, int rowCount, Cells cells)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
        Kind = kind;
        RowCount = rowCount;
        this.cells = cells;
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>What the cells hold.</summary>
    public FeatureColumnKind Kind { get; }

    /// <summary>The number of cells.</summary>
    public int RowCount { get; }

    /// <summary>The cells of a column of numbers, without a copy. A missing one is NaN.</summary>
    /// <exception cref="InvalidOperationException">The column is of another kind.</exception>
    public ReadOnlyMemory<double> Numbers => CellsOf(FeatureColumnKind.Number).Numbers;

    /// <summary>The cells of a column of text, without a copy: indices of <see cref="Texts"/>, or <see cref="MissingCode"/>.</summary>
    /// <exception cref="InvalidOperationException">The column is of another kind.</exception>
    public ReadOnlyMemory<int> Codes => CellsOf(FeatureColumnKind.Text).Codes;

    /// <summary>The texts that <see cref="Codes"/> refer to. Some may be in no cell.</summary>
    /// <exception cref="InvalidOperationException">The column is of another kind.</exception>
    public IReadOnlyList<string> Texts => Array.AsReadOnly(CellsOf(FeatureColumnKind.Text).Texts);

    /// <summary>Whether its file has it as an index, which names the rows and says nothing about them.</summary>
    internal bool IsRowIndex { get; private init; }

    /// <summary>A cell as a double, string, bool or DateTime, or null if it is missing.</summary>
    /// <param name="row">The row, from 0.</param>
    public object? this[int row] => Kind switch
    {
        FeatureColumnKind.Number => GetNumber(row),
        FeatureColumnKind.Text => GetText(row),
        FeatureColumnKind.Boolean => GetBoolean(row),
        _ => GetDate(row),
    };

    /// <summary>Whether a cell has no value.</summary>
    /// <param name="row">The row, from 0.</param>
    public bool IsMissing(int row)
    {
        CheckRow(row);
        return Kind switch
        {
            FeatureColumnKind.Number => double.IsNaN(cells.Numbers.Span[row]),
            FeatureColumnKind.Text => cells.Codes.Span[row] == MissingCode,
            FeatureColumnKind.Boolean => cells.Booleans[row] is null,
            _ => cells.Ticks[row] == MissingTicks,
        };
    }

    /// <summary>A cell of a column of numbers, or null if it is missing.</summary>
    /// <param name="row">The row, from 0.</param>
    /// <exception cref="InvalidOperationException">The column is of another kind.</exception>
    public double? GetNumber(int row)
    {
        var numbers = Numbers.Span;
        return IsMissing(row) ? null : numbers[row];
    }

    /// <summary>A cell of a column of Booleans, or null if it is missing.</summary>
    /// <param name="row">The row, from 0.</param>
    /// <exception cref="InvalidOperationException">The column is of another kind.</exception>
    public bool? GetBoolean(int row)
    {
        CheckRow(row);
        return CellsOf(FeatureColumnKind.Boolean).Booleans[row];
    }

    /// <summary>A cell of a column of dates, or null if it is missing.</summary>
    /// <param name="row">The row, from 0.</param>
    /// <exception cref="InvalidOperationException">The column is of another kind.</exception>
    public DateTime? GetDate(int row)
    {
        long[] ticks = CellsOf(FeatureColumnKind.Date).Ticks;
        return IsMissing(row) ? null : new DateTime(ticks[row]);
    }

    /// <summary>
    /// A cell of any column as text, or null if it is missing. A number has the fewest digits that read back to it,
    /// a Boolean is <c>True</c> or <c>False</c>, and a date is in ISO 8601. No culture is consulted.
    /// </summary>
    /// <param name="row">The row, from 0.</param>
    public string? GetText(int row)
    {
        if (IsMissing(row))
        {
            return null;
        }

        return Kind switch
        {
            FeatureColumnKind.Number => Spell(cells.Numbers.Span[row]),
            FeatureColumnKind.Text => cells.Texts[cells.Codes.Span[row]],
            FeatureColumnKind.Boolean => Spell(cells.Booleans[row] is true),
            _ => Spell(new DateTime(cells.Ticks[row])),
        };
    }

    /// <summary>The same cells under another name, without a copy.</summary>
    /// <param name="name">The new name.</param>
    public FeatureColumn WithName(string name) => new(name, Kind, RowCount, cells) { IsRowIndex = IsRowIndex };

    /// <summary>A column of these rows, in this order.</summary>
    /// <param name="rows">Rows from 0, which may repeat.</param>
    public FeatureColumn TakeRows(IEnumerable<int> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        int[] taken = rows as int[] ?? [.. rows];
        foreach (int row in taken)
        {
            CheckRow(row);
        }

        var kept = Kind switch
        {
            FeatureColumnKind.Number => new Cells
            {
                Numbers = Gather(cells.Numbers.Span, taken),
                Spelling = cells.Spelling?.TakeRows(taken),
            },
            FeatureColumnKind.Text => new Cells { Codes = Gather(cells.Codes.Span, taken), Texts = cells.Texts },
            FeatureColumnKind.Boolean => new Cells { Booleans = Gather<bool?>(cells.Booleans, taken) },
            _ => new Cells { Ticks = Gather<long>(cells.Ticks, taken) },
        };
        return new(Name, Kind, taken.Length, kept) { IsRowIndex = IsRowIndex };
    }

    /// <summary>The name and the kind.</summary>
    public override string ToString() => $"{Name} ({Kind})";

    /// <summary>The same cells as <see cref="GetText"/> spells them, but with any leading zeros that their file gave them.</summary>
    internal FeatureColumn AsText() => Kind == FeatureColumnKind.Text
        ? this
        : cells.Spelling?.WithName(Name) ?? FromText(Name, Enumerable.Range(0, RowCount).Select(GetText));

    /// <summary>The same numbers, which <see cref="AsText"/> spells as this column of text does.</summary>
    internal FeatureColumn WithSpelling(FeatureColumn spelling) =>
        new(Name, Kind, RowCount, new Cells { Numbers = Numbers, Spelling = spelling });

    internal FeatureColumn AsRowIndex() => new(Name, Kind, RowCount, cells) { IsRowIndex = true };

    // Adding zero turns −0 into 0.
    internal static string Spell(double number) => (number + 0.0).ToString("R", CultureInfo.InvariantCulture);

    internal static string Spell(bool truth) => truth ? bool.TrueString : bool.FalseString;

    internal static string Spell(DateTime date) =>
        date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

    internal static T[] Gather<T>(ReadOnlySpan<T> values, int[] rows)
    {
        var gathered = GC.AllocateUninitializedArray<T>(rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            gathered[i] = values[rows[i]];
        }

        return gathered;
    }

    private Cells CellsOf(FeatureColumnKind kind) =>
        Kind == kind ? cells : throw new InvalidOperationException($"Column '{Name}' is of kind {Kind}, not {kind}.");

    [StackTraceHidden]
    private void CheckRow(int row)
    {
        if ((uint)row >= (uint)RowCount)
        {
            throw new ArgumentOutOfRangeException(nameof(row), Invariant($"Column '{Name}' has {RowCount} rows, so none has index {row}."));
        }
    }

    private sealed class Cells
    {
        public ReadOnlyMemory<double> Numbers { get; init; }
        public FeatureColumn? Spelling { get; init; }
        public ReadOnlyMemory<int> Codes { get; init; }
        public string[] Texts { get; init; } = [];
        public bool?[] Booleans { get; init; } = [];
        public long[] Ticks { get; init; } = [];
    }
}
