using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>A table's columns as those of a matrix, side by side. Each makes one input.</summary>
internal sealed class TableDesign
{
    private const int RowsPerTile = 256;

    public TableDesign(ReadColumn[] columns, ColumnEncoder[] encoders, TableForm form, EncodingDetail detail)
        : this(Array.ConvertAll(columns, column => new EncodedColumn(column, encoders, form, detail)), form, detail)
    {
    }

    public TableDesign(EncodedColumn[] encodings, TableForm form, EncodingDetail detail)
    {
        Form = form;
        Detail = detail;
        Encodings = encodings;
        Inputs = new Input[encodings.Length];
        for (int j = 0; j < encodings.Length; j++)
        {
            var column = encodings[j].Column;
            Inputs[j] = new(column.Name, [.. Enumerable.Range(Width, Encodings[j].Width)], column.Candidate.Cost, Size: 1);
            Width += Encodings[j].Width;
        }
    }

    public TableForm Form { get; }
    public EncodingDetail Detail { get; }
    public EncodedColumn[] Encodings { get; }

    /// <summary>The input of each of <see cref="Encodings"/>.</summary>
    public Input[] Inputs { get; }

    public int Width { get; }

    /// <summary>Whether the form makes another matrix than the next simpler form does.</summary>
    public bool DiffersFromSimpler => Form == TableForm.AsGiven || Array.Exists(Encodings, column => column.DiffersFromSimplerForm);

    /// <summary>The names of the table's columns that a subset of matrix columns holds.</summary>
    public string[] NamesOf(int[] subset) => [.. Inputs.Where(input => input.IsIn(subset)).Select(input => input.Name)];

    /// <summary>The columns that a subset of matrix columns holds.</summary>
    public EncodedColumn[] EncodingsOf(int[] subset) => [.. Encodings.Where((_, j) => Inputs[j].IsIn(subset))];

    /// <summary>The matrix of some rows. Without any input it has one column of zeros, since no matrix is empty.</summary>
    public FeatureMatrix Encode(int[] rows, int threads)
    {
        double[,] matrix = new double[rows.Length, Math.Max(1, Width)];
        int tileCount = (rows.Length + RowsPerTile - 1) / RowsPerTile;
        Workers.For(tileCount, threads, tile => EncodeTile(matrix, rows, tile * RowsPerTile));
        return new(matrix, Width == 0 ? null : MatrixNames());
    }

    /// <summary>The intercepts and terms of a linear model of the matrix.</summary>
    /// <param name="models">The model of each score.</param>
    public (double[] Intercepts, List<TableTerm> Terms) Decode(SubsetModel[] models)
    {
        int[] subset = models[0].Subset;
        double[] intercepts = Array.ConvertAll(models, model => model.Level);
        var terms = new List<TableTerm>();
        foreach (var (encoding, input) in Encodings.Zip(Inputs).Where(pair => pair.Second.IsIn(subset)))
        {
            int first = Array.BinarySearch(subset, input.Columns[0]);
            terms.AddRange(encoding.ToTerms(Array.ConvertAll(models, model => model.Weights[first..(first + encoding.Width)])));

            // A term is 0 at the columns' means, and the model's level is its score at their origins.
            foreach (var (score, model) in models.Index())
            {
                intercepts[score] += encoding.Means.Select((mean, j) => model.Weights[first + j] * (mean - model.Origins[first + j])).Sum();
            }
        }

        return (intercepts, terms);
    }

    private void EncodeTile(double[,] matrix, int[] rows, int start)
    {
        var tile = rows.AsSpan(start, Math.Min(RowsPerTile, rows.Length - start));
        var cells = MemoryMarshal.CreateSpan(ref matrix[start, 0], tile.Length * Width);
        foreach (var (column, input) in Encodings.Zip(Inputs))
        {
            column.Encode(tile, cells[input.Columns[0]..], stride: Width);
        }
    }

    /// <summary>An exported model shows these. The part's number comes last, so that no two can be equal.</summary>
    private IEnumerable<string> MatrixNames() =>
        Inputs.SelectMany(input => input.Columns.Select((_, part) => Invariant($"{input.Name} #{part + 1}")));
}
