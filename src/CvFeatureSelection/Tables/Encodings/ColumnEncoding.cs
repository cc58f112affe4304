namespace CvFeatureSelection;

/// <summary>Offers a column a block of matrix columns, or returns null if it has none for that kind of column.</summary>
internal delegate ColumnEncoding? ColumnEncoder(ReadColumn column, TableForm form, EncodingDetail detail);

/// <summary>A block of matrix columns that one column of a table becomes, and how their weights become a term of the model.</summary>
internal abstract class ColumnEncoding
{
    /// <summary>The number of matrix columns, at least one.</summary>
    public abstract int Width { get; }

    /// <summary>Each matrix column's mean over the training rows.</summary>
    public abstract double[] Means { get; }

    /// <summary>Whether the matrix columns are all 0 or 1, but for what a missing cell gets.</summary>
    public virtual bool AreIndicators => false;

    /// <summary>
    /// How many of the first matrix columns rise with the cell's value. With weights of one sign, they make a monotone effect.
    /// </summary>
    public virtual int SlopeCount => 0;

    /// <summary>What the screening's account should add about the column, as a phrase, if anything.</summary>
    public virtual string? Note => null;

    /// <summary>Whether the next simpler form would make other matrix columns.</summary>
    public virtual bool DiffersFromSimplerForm => false;

    /// <summary>Writes the matrix columns of one cell.</summary>
    public abstract void Encode(double value, Span<double> features);

    /// <summary>The term whose effects are 0 on average over the training rows.</summary>
    /// <param name="weights">For each score, the weights of the matrix columns.</param>
    public abstract TableTerm ToTerm(double[][] weights);

    /// <summary>How the training rows spread over the term's range or categories, if that can be drawn.</summary>
    public virtual ValueSpread? Spread() => null;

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
