using System.Text;
using CvFeatureSelection.Files;

namespace CvFeatureSelection;

/// <summary>What the caller knows about a file. Whatever is null is detected.</summary>
public sealed record TableFileOptions
{
    /// <summary>The encoding of text, unless a byte-order mark gives one.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>What stands between cells: a tab, an ASCII punctuation mark other than the quote, or a space for runs of spaces.</summary>
    /// <exception cref="ArgumentException">It is none of these.</exception>
    public char? Delimiter
    {
        get;
        init => field = value is null || CanDelimit(value.Value)
            ? value
            : throw new ArgumentException($"The delimiter must be a tab, a space or a punctuation mark, not '{value}'.", nameof(value));
    }

    /// <summary>The decimal mark, a point or a comma. The other of the two may then group thousands.</summary>
    /// <exception cref="ArgumentException">It is neither.</exception>
    public char? DecimalMark
    {
        get;
        init => field = value is null or '.' or ','
            ? value
            : throw new ArgumentException($"The decimal mark must be a point or a comma, not '{value}'.", nameof(value));
    }

    /// <summary>The line, or a sheet's row, of the column names, from 1. With 0 there is none, and the columns are x0, x1, ...</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is negative.</exception>
    public int? HeaderLine
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value ?? 0, nameof(value));
            field = value;
        }
    }

    /// <summary>The name of a workbook's sheet. The default is the first visible sheet that holds a table.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// The line, or a sheet's row, on which the rows begin, from 1. The default is the first below the header that holds no units, types
    /// or questions.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not positive.</exception>
    public int? DataLine
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value ?? 1, nameof(value));
            field = value;
        }
    }

    /// <summary>
    /// Whether the file has a sample in each column, and the names in its first. By default it has if <see cref="KnownColumns"/> are there.
    /// </summary>
    public bool? Transpose { get; init; }

    /// <summary>Whether rows of totals or averages count as data. By default they are left out.</summary>
    public bool KeepSummaryRows { get; init; }

    /// <summary>
    /// Names that the table should have, such as its label or a model's columns. They tell a header of numbers from data, the sheet that
    /// holds the table, and whether it is transposed. All columns are read, and none of these has to be there.
    /// </summary>
    public IReadOnlyList<string>? KnownColumns { get; init; }

    /// <summary>Is told each thing that was assumed about the file or left out of it, such as a title above the header.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>Whether to refuse a file that lacks a header or repeats a name, instead of making names up.</summary>
    internal bool NeedsOwnNames { get; init; }

    /// <summary>Whether a row of empty cells is a row, as it is to a model, which scores every row.</summary>
    internal bool KeepsEmptyRows { get; init; }

    /// <summary>The decimal mark to go by if no cell shows one.</summary>
    internal char? TrainingDecimalMark { get; init; }

    /// <summary>False if the caller shows the table's warnings itself, so that they need not be notes too.</summary>
    internal bool NotesWarnings { get; init; } = true;

    /// <summary>False to read Parquet as on a system where Arrow's reader does not load.</summary>
    internal bool TriesNativeParquet { get; init; } = true;

    internal OptionNames Names { get; init; } = OptionNames.OfProperties;

    /// <summary>
    /// These options, for rows that a model is to score. A row of empty cells is kept, so that later rows keep their numbers, and a
    /// file in which no cell shows the decimal mark has that of the model's training file. The model's columns are the
    /// <see cref="KnownColumns"/>, unless those are set.
    /// </summary>
    /// <param name="model">The model.</param>
    public TableFileOptions For(TableModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return this with
        {
            KeepsEmptyRows = true,
            TrainingDecimalMark = model.Training?.DecimalMark,
            KnownColumns = KnownColumns ?? model.Columns,
        };
    }

    internal static bool CanDelimit(char mark) => mark is '\t' or (>= ' ' and <= '~' and not '"') && !char.IsAsciiLetterOrDigit(mark);
}
