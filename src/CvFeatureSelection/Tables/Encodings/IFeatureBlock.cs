namespace CvFeatureSelection;

/// <summary>Some features of the training rows, centred and of a size near 1, which share a penalty and become one term.</summary>
internal interface IFeatureBlock
{
    int Width { get; }

    /// <summary>For each feature, 1 or −1 if its weight must have that sign or be 0, and otherwise 0.</summary>
    int[] Signs => new int[Width];

    /// <summary>Writes the features of some rows.</summary>
    /// <param name="rows">Rows of the training table.</param>
    /// <param name="cells">A matrix, from this block's first cell in the first of those rows on.</param>
    /// <param name="stride">The distance between the matrix's rows.</param>
    void Write(ReadOnlySpan<int> rows, Span<double> cells, int stride);

    /// <summary>The term that adds the weighted features to a score.</summary>
    /// <param name="weights">For each score, the weights of the features.</param>
    TableTerm ToTerm(double[][] weights);
}
