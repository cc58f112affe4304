namespace CvFeatureSelection;

/// <summary>How a table's column becomes matrix columns, and how their weights become a term of the model.</summary>
internal abstract class ColumnEncoding
{
    public abstract ReadColumn Column { get; }

    /// <summary>The number of matrix columns, at least one.</summary>
    public abstract int Width { get; }

    /// <summary>Each matrix column's mean over the training rows.</summary>
    public abstract double[] Means { get; }

    public static ColumnEncoding Of(ReadColumn column, TableForm form, EncodingDetail detail) => column is CategoryColumn categories
        ? new CategoryEncoding(categories, detail)
        : new CurveEncoding((QuantityColumn)column, form, detail.MostPieces);

    /// <summary>Writes the matrix columns of one cell.</summary>
    public abstract void Encode(double value, Span<double> features);

    /// <summary>The term whose effects are 0 on average over the training rows.</summary>
    /// <param name="weights">For each score, the weights of the matrix columns.</param>
    public abstract TableTerm ToTerm(double[][] weights);

    /// <summary>How the training rows spread over the term's range or categories.</summary>
    public abstract ValueSpread Spread();

    /// <summary>What a cell adds to a score, beyond the average cell.</summary>
    protected double Effect(double value, double[] weights)
    {
        Span<double> features = stackalloc double[Width];
        Encode(value, features);
        double effect = 0;
        for (int j = 0; j < features.Length; j++)
        {
            effect += weights[j] * (features[j] - Means[j]);
        }

        return effect;
    }
}
