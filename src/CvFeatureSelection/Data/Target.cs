using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// What is to be predicted, as one or more target columns. Every fold fits each of them by the same ridge regression, and
/// the criterion sums over them all. The rows are held here, so that a pass over them makes no virtual calls.
/// </summary>
/// <param name="onlyColumn">The target column; null if there is one for each class.</param>
/// <param name="classOfRow">Each row's class; null for a number.</param>
internal abstract class Target(double[]? onlyColumn, int[]? classOfRow)
{
    public int RowCount { get; } = onlyColumn?.Length ?? classOfRow!.Length;

    /// <summary>Each row's <see cref="ClassOf"/>.</summary>
    public int[] ClassOfRow => classOfRow ?? new int[RowCount];

    public virtual int ColumnCount => 1;

    /// <summary>The classes as messages name them, in the order of <see cref="ClassOf"/>; none for a number.</summary>
    public virtual IReadOnlyList<string> ClassNames => [];

    public bool HasClasses => ClassNames.Count > 0;

    /// <summary>A row's value in a target column, in the caller's units.</summary>
    public double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => onlyColumn is null ? 2 * (classOfRow![row] == column ? 1 : 0) - 1 : onlyColumn[row];
    }

    /// <summary>One column, of −1 for class 0 and +1 for class 1.</summary>
    public static TwoClassTarget TwoClasses(double[] signs, string negativeName, string positiveName) =>
        new(signs, negativeName, positiveName);

    /// <summary>A column for each class, of +1 for its rows and −1 for the others.</summary>
    public static ManyClassTarget ManyClasses(int[] classOfRow, IReadOnlyList<string> classNames) => new(classOfRow, classNames);

    /// <summary>One column, of the values themselves.</summary>
    /// <exception cref="ArgumentException">A value is NaN, infinite or huge.</exception>
    public static NumericTarget Numbers(double[] values) => new(values);

    /// <summary>The position of a row's class in <see cref="ClassNames"/>; 0 for a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ClassOf(int row) => classOfRow is null ? 0 : classOfRow[row];

    /// <summary>The same target for some of the rows.</summary>
    public abstract Target Take(int[] rows);

    /// <summary>A power of two near the target's spread. The equations count the target in this unit, so its size cannot matter.</summary>
    /// <param name="weights">The rows' weights, or null for all 1.</param>
    /// <exception cref="ArgumentException">The rows that have weight leave nothing to predict.</exception>
    public virtual double MeasureUnit(double[]? weights) => 1;
}

/// <inheritdoc cref="Target.TwoClasses"/>
internal sealed class TwoClassTarget(double[] signs, string negativeName, string positiveName) : Target(signs, ClassesOf(signs))
{
    public double[] Signs { get; } = signs;
    public override IReadOnlyList<string> ClassNames { get; } = [negativeName, positiveName];

    public override TwoClassTarget Take(int[] rows) => new(Array.ConvertAll(rows, i => Signs[i]), negativeName, positiveName);

    private static int[] ClassesOf(double[] signs)
    {
        // Arithmetic instead of a branch, which shuffled labels would defeat.
        int[] classes = new int[signs.Length];
        for (int row = 0; row < signs.Length; row++)
        {
            classes[row] = ((int)signs[row] + 1) >> 1;
        }

        return classes;
    }
}

/// <inheritdoc cref="Target.ManyClasses"/>
internal sealed class ManyClassTarget(int[] classOfRow, IReadOnlyList<string> classNames) : Target(onlyColumn: null, classOfRow)
{
    public override int ColumnCount => classNames.Count;
    public override IReadOnlyList<string> ClassNames => classNames;

    public override ManyClassTarget Take(int[] rows) => new(Array.ConvertAll(rows, ClassOf), classNames);

    public override double MeasureUnit(double[]? weights)
    {
        int[] present = [.. ClassOfRow.Where((_, i) => weights is null || weights[i] > 0).Distinct().Take(2)];
        if (present is [int only])
        {
            string rows = weights is null ? "every label" : "the label of every row that has weight";
            throw new ArgumentException($"There is only one class: {rows} is '{classNames[only]}'. At least two are needed.");
        }

        return 1;
    }
}
