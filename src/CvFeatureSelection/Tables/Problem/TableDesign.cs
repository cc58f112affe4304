using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>The second step of the recipe: a table's columns as those of a matrix, side by side. Each makes one input.</summary>
internal sealed class TableDesign
{
    private const int RowsPerTile = 256;

    public TableDesign(ReadColumn[] columns, TableForm form, EncodingDetail detail)
    {
        Form = form;
        Encodings = Array.ConvertAll(columns, column => ColumnEncoding.Of(column, form, detail));
        Inputs = new Input[columns.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            Inputs[j] = new(columns[j].Name, [.. Enumerable.Range(Width, Encodings[j].Width)], columns[j].Candidate.Cost, Size: 1);
            Width += Encodings[j].Width;
        }
    }

    public TableForm Form { get; }
    public ColumnEncoding[] Encodings { get; }

    /// <summary>The input of each of <see cref="Encodings"/>.</summary>
    public Input[] Inputs { get; }

    public int Width { get; }

    /// <summary>Whether the form makes another matrix than the next simpler form does.</summary>
    public bool DiffersFromSimpler => Form switch
    {
        TableForm.Clipped => Encodings.Any(encoding => encoding is CurveEncoding { CutsValues: true }),
        TableForm.Curved => Encodings.Any(encoding => encoding is CurveEncoding { PieceCount: > 1 }),
        _ => true,
    };

    /// <summary>The names of the table's columns that a subset of matrix columns holds.</summary>
    public string[] NamesOf(int[] subset) => [.. Inputs.Where(input => input.IsIn(subset)).Select(input => input.Name)];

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
            terms.Add(encoding.ToTerm(Array.ConvertAll(models, model => model.Weights[first..(first + encoding.Width)])));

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
        int end = Math.Min(rows.Length, start + RowsPerTile);
        foreach (var (encoding, input) in Encodings.Zip(Inputs))
        {
            var values = encoding.Column.Values.Span;
            int first = input.Columns[0], width = encoding.Width;
            for (int i = start; i < end; i++)
            {
                encoding.Encode(values[rows[i]], MemoryMarshal.CreateSpan(ref matrix[i, first], width));
            }
        }
    }

    /// <summary>An exported model shows these. The part's number comes last, so that no two can be equal.</summary>
    private IEnumerable<string> MatrixNames() =>
        Inputs.SelectMany(input => input.Columns.Select((_, part) => Invariant($"{input.Name} #{part + 1}")));
}
