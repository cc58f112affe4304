using System.Globalization;
using Microsoft.Data.Analysis;

namespace CvFeatureSelection.MLNet;

/// <summary>Fits selectors to a <see cref="DataFrame"/>.</summary>
public static class DataFrameExtensions
{
    /// <summary>Selects among all columns but the label. They must hold numbers or Booleans, and keep their names.</summary>
    /// <typeparam name="TLabel">The type in which labels come back: the column's own, or one that holds its values exactly.</typeparam>
    /// <param name="selector">The selector.</param>
    /// <param name="frame">The rows.</param>
    /// <param name="labelColumnName">The column to predict: of exactly two values, unless the selector is for another task.</param>
    /// <param name="cancellationToken">Stops an exact search early; it then returns its best subset so far.</param>
    /// <exception cref="ArgumentException">The data or the options are unusable. The message names the cause and the place.</exception>
    public static SelectionResult<TLabel> Fit<TLabel>(
        this IFeatureSelector selector, DataFrame frame, string labelColumnName, CancellationToken cancellationToken = default)
        where TLabel : notnull
    {
        ArgumentNullException.ThrowIfNull(selector);
        var (x, y) = Read(frame, labelColumnName, Label<TLabel>);
        return selector.Fit(x, y, cancellationToken);
    }

    /// <inheritdoc cref="Fit{TLabel}(IFeatureSelector, DataFrame, string, CancellationToken)"/>
    public static CvSelectionResult<TLabel> Fit<TLabel>(
        this CvSvmSelector selector, DataFrame frame, string labelColumnName, CancellationToken cancellationToken = default)
        where TLabel : notnull =>
        (CvSelectionResult<TLabel>)Fit<TLabel>((IFeatureSelector)selector, frame, labelColumnName, cancellationToken);

    /// <inheritdoc cref="Fit{TLabel}(IFeatureSelector, DataFrame, string, CancellationToken)"/>
    public static CvSelectionResult<TLabel> Fit<TLabel>(
        this CvLsSvmSelector selector, DataFrame frame, string labelColumnName, CancellationToken cancellationToken = default)
        where TLabel : notnull =>
        (CvSelectionResult<TLabel>)Fit<TLabel>((IFeatureSelector)selector, frame, labelColumnName, cancellationToken);

    /// <summary>Selects among all columns but the label, for many classes.</summary>
    /// <inheritdoc cref="Fit{TLabel}(IFeatureSelector, DataFrame, string, CancellationToken)"/>
    public static CvMulticlassResult<TLabel> Fit<TLabel>(
        this CvMulticlassSelector selector, DataFrame frame, string labelColumnName, CancellationToken cancellationToken = default)
        where TLabel : notnull
    {
        ArgumentNullException.ThrowIfNull(selector);
        var (x, y) = Read(frame, labelColumnName, Label<TLabel>);
        return selector.Fit(x, y, cancellationToken);
    }

    /// <summary>Selects among all columns but the label, which holds the number to predict.</summary>
    /// <inheritdoc cref="Fit{TLabel}(IFeatureSelector, DataFrame, string, CancellationToken)" path="/param|/exception"/>
    public static CvRegressionResult Fit(
        this CvRegressionSelector selector, DataFrame frame, string labelColumnName, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(selector);
        var (x, y) = Read(frame, labelColumnName, Number);
        return selector.Fit(x, y, cancellationToken);
    }

    /// <summary>Copies the named columns, in the order given. Pass a model's <c>FeatureNames</c> to predict from a frame.</summary>
    /// <exception cref="ArgumentException">A column is absent, holds neither numbers nor Booleans, or has a null.</exception>
    public static FeatureMatrix ToFeatureMatrix(this DataFrame frame, IEnumerable<string> columnNames)
    {
        ArgumentNullException.ThrowIfNull(frame);
        ArgumentNullException.ThrowIfNull(columnNames);
        string[] names = [.. columnNames];
        double[,] x = new double[frame.Rows.Count, names.Length];
        foreach (var (j, column) in names.Select(name => Find(frame, name)).Index())
        {
            for (int i = 0; i < column.Length; i++)
            {
                x[i, j] = Number(column, i);
            }
        }

        return new(x, names);
    }

    private static (FeatureMatrix X, TLabel[] Y) Read<TLabel>(
        DataFrame frame, string labelColumnName, Func<DataFrameColumn, int, TLabel> read)
    {
        ArgumentNullException.ThrowIfNull(frame);
        var label = Find(frame, labelColumnName);
        var x = frame.ToFeatureMatrix(frame.Columns.Where(column => column != label).Select(column => column.Name));
        return (x, [.. Enumerable.Range(0, x.RowCount).Select(row => read(label, row))]);
    }

    private static DataFrameColumn Find(DataFrame frame, string name)
    {
        int index = frame.Columns.IndexOf(name);
        return index >= 0 ? frame.Columns[index] : throw new ArgumentException($"The frame has no column '{name}'.", nameof(frame));
    }

    private static double Number(DataFrameColumn column, int row)
    {
        if (Type.GetTypeCode(column.DataType) is not (TypeCode.Boolean or (>= TypeCode.SByte and <= TypeCode.Decimal)))
        {
            throw new ArgumentException($"Column '{column.Name}' holds {column.DataType.Name}, not numbers. Remove it or encode it.");
        }

        return Convert.ToDouble(Value(column, row), CultureInfo.InvariantCulture);
    }

    private static object Value(DataFrameColumn column, int row)
    {
        object? value = column[row];
        if (value is null or "" or float.NaN or double.NaN)
        {
            throw new ArgumentException(Invariant($"Row {row}, column '{column.Name}' has no value. Fill or drop missing values."));
        }

        return value;
    }

    private static TLabel Label<TLabel>(DataFrameColumn column, int row)
    {
        object value = Value(column, row);
        Exception? cause = null;
        try
        {
            // The way back shows a conversion that would merge classes, as rounding does.
            var label = (TLabel)Convert.ChangeType(value, typeof(TLabel), CultureInfo.InvariantCulture);
            if (value.Equals(Convert.ChangeType(label, column.DataType, CultureInfo.InvariantCulture)))
            {
                return label;
            }
        }
        catch (Exception error) when (error is FormatException or InvalidCastException or OverflowException)
        {
            cause = error;
        }

        throw new ArgumentException(
            Invariant($"The label of row {row}, '{value}', is no {typeof(TLabel).Name}: ")
            + $"column '{column.Name}' holds {column.DataType.Name}.",
            cause);
    }
}
