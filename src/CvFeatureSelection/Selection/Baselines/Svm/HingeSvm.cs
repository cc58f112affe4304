namespace CvFeatureSelection;

/// <summary>Fits the hinge SVM, which minimises ½‖w‖² + C·Σ max(0, 1 − y·f(x)) with the intercept not penalised.</summary>
internal static class HingeSvm
{
    // The penalty of a column is held within these, so that wild units neither make the system singular nor overflow it.
    private const double LeastPenalty = 1e-30;
    private const double GreatestPenalty = 1e200;

    // With more columns than this for each row, it is quicker to solve in the span of the rows.
    private const int WideRatio = 2;

    /// <param name="z">The columns, from the intercept.</param>
    /// <param name="scales">For each column after the intercept, the v_j that is penalised like a weight of 1.</param>
    /// <param name="c">The weight of the loss.</param>
    /// <param name="deadline">Ends the iterations early.</param>
    public static HingeFit Fit(double[][] z, double[] scales, double c, Deadline deadline)
    {
        int rowCount = z[Design.Intercept].Length;
        if (z.Length > WideRatio * rowCount)
        {
            return FitWide(z, scales, c, deadline);
        }

        double[] penalties = Array.ConvertAll(scales, scale => Math.Clamp(1 / (c * scale * scale), LeastPenalty, GreatestPenalty));
        penalties[Design.Intercept] = 0;
        return new InteriorPoint(z, penalties).Solve(deadline);
    }

    /// <summary>The weights lie in the span of the rows, so an orthonormal basis of that span can stand for the features.</summary>
    private static HingeFit FitWide(double[][] z, double[] scales, double c, Deadline deadline)
    {
        double[][] rows = RowsInPenalizedUnits(z, scales);
        double[][] axes = OrthonormalBasis(rows);

        // The rows' coordinates along each axis make a column, which is brought to unit size like any other.
        double[][] coordinates = Array.ConvertAll(axes, axis => Array.ConvertAll(rows, row => Dense.Dot(row, axis)));
        double[] spreads = Array.ConvertAll(coordinates, column => Math.Sqrt(Dense.Dot(column, column) / rows.Length));
        var narrow = Fit([z[Design.Intercept], .. coordinates.Zip(spreads, Divide)], [1, .. spreads], c, deadline);

        double[] weightsOfAxes = [.. spreads.Select((spread, axis) => narrow.V[axis + 1] / spread)];
        double[] weights = new double[z.Length];
        Dense.Combine(axes, weightsOfAxes, weights);
        double[] v = [.. weights.Zip(scales, (weight, scale) => weight * scale)];
        v[Design.Intercept] = narrow.V[Design.Intercept];
        return narrow with { V = v };
    }

    /// <summary>The rows, in the units in which every weight has the same penalty, and with 0 for the intercept.</summary>
    private static double[][] RowsInPenalizedUnits(double[][] z, double[] scales)
    {
        double[][] rows = Dense.Matrix(z[Design.Intercept].Length, z.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 1; j < z.Length; j++)
            {
                rows[i][j] = z[j][i] * scales[j];
            }
        }

        return rows;
    }

    private static double[][] OrthonormalBasis(double[][] vectors)
    {
        var basis = new GramSchmidt();
        basis.Reset(vectors[0].Length);
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i].CopyTo(basis.Next());
            basis.Add(i, Design.RoundOff);
        }

        return [.. Enumerable.Range(0, basis.Rank).Select(k => Divide(basis.Q(k).ToArray(), Math.Sqrt(basis.Squares(k))))];
    }

    private static double[] Divide(double[] values, double divisor) => Array.ConvertAll(values, value => value / divisor);
}

/// <summary>The weights of a hinge SVM on the columns of a <see cref="Design"/>.</summary>
internal readonly record struct HingeFit(double[] V, bool Converged);
