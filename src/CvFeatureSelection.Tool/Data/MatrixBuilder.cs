namespace CvFeatureSelection.Tool;

/// <summary>Fills a matrix from some rows of a table. Features that get no column stay 0.</summary>
internal sealed class MatrixBuilder
{
    private readonly CellTable table;
    private readonly int[] rows;
    private readonly double[,] matrix;
    private readonly CellColumn?[] numberSources;

    public MatrixBuilder(CellTable table, int[] rows, int featureCount)
    {
        FileLimits.CheckShape(table.Name, rows.Length, featureCount);
        this.table = table;
        this.rows = rows;
        matrix = new double[rows.Length, featureCount];
        numberSources = new CellColumn?[featureCount];
    }

    /// <summary>What is wrong with the first cell of these ascending rows that is no number, or null.</summary>
    public static string? NumberProblem(CellTable table, CellColumn column, int[] rows)
    {
        foreach (int row in column.RowsWhere(text => double.IsNaN(table.Numbers.ValueOf(text))))
        {
            if (Array.BinarySearch(rows, row) >= 0)
            {
                return table.Describe(row, column, table.Numbers.Explain(column[row], table.Reading.Options.Names));
            }
        }

        return null;
    }

    /// <summary>Takes a feature from a column in which <see cref="NumberProblem"/> has found none.</summary>
    public void AddNumbers(CellColumn column, int feature) => numberSources[feature] = column;

    /// <summary>Sets one indicator in each row, and gives the table's rows whose category is unknown.</summary>
    public List<int> AddIndicators(CellColumn column, string[] categories, int firstFeature)
    {
        var indexOfCategory = new Dictionary<string, int>();
        for (int k = 0; k < categories.Length; k++)
        {
            indexOfCategory.TryAdd(Spelling.Fold(categories[k]), k);
        }

        var (spellings, codes) = column.Encode(rows);
        int[] categoryOfCode = Array.ConvertAll(spellings, spelling => indexOfCategory.GetValueOrDefault(Spelling.Fold(spelling), -1));
        var unknown = new List<int>();
        for (int i = 0; i < rows.Length; i++)
        {
            int category = categoryOfCode[codes[i]];
            if (category < 0)
            {
                unknown.Add(rows[i]);
            }
            else
            {
                matrix[i, firstFeature + category] = 1;
            }
        }

        return unknown;
    }

    public FeatureMatrix Build(IEnumerable<string>? names = null)
    {
        table.CopyNumbers(numberSources, rows, matrix);
        return new(matrix, names);
    }
}
