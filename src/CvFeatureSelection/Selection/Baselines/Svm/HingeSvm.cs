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
        try
        {
            return Solve(z, scales, c, deadline, new(Dense.AllowedWork, deadline));
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            return new(NearestMean(z, scales), Converged: false);
        }
    }

    /// <summary>
    /// Stands in when there is no time for one step. Its weights go from one class's mean to the other's, as an SVM's do when C is
    /// small, and give those means the scores ∓1.
    /// </summary>
    private static double[] NearestMean(double[][] z, double[] scales)
    {
        // The columns carry the rows' signs, so their products with these are the two classes' means.
        double[] signs = z[Design.Intercept];
        int positives = signs.Count(sign => sign > 0);
        double[] ofPositives = Array.ConvertAll(signs, sign => sign > 0 ? 1.0 / positives : 0);
        double[] ofNegatives = Array.ConvertAll(signs, sign => sign > 0 ? 0 : -1.0 / (signs.Length - positives));
        double[] positiveMean = Array.ConvertAll(z, column => Dense.Dot(column, ofPositives));
        double[] negativeMean = Array.ConvertAll(z, column => Dense.Dot(column, ofNegatives));

        double largestScale = scales.Max();
        double[] v = [.. scales.Select((scale, j) => Math.Pow(scale / largestScale, 2) * (positiveMean[j] - negativeMean[j]))];
        v[Design.Intercept] = 0;
        double positiveScore = Dense.Dot(v, positiveMean);
        double negativeScore = Dense.Dot(v, negativeMean);
        v[Design.Intercept] = -(positiveScore + negativeScore) / 2;
        return positiveScore > negativeScore ? Divide(v, (positiveScore - negativeScore) / 2) : v;
    }

    private static HingeFit Solve(double[][] z, double[] scales, double c, Deadline deadline, Allowance allowance)
    {
        int rowCount = z[Design.Intercept].Length;
        if (z.Length > WideRatio * rowCount)
        {
            return SolveWide(z, scales, c, deadline, allowance);
        }

        double[] penalties = Array.ConvertAll(scales, scale => Math.Clamp(1 / (c * scale * scale), LeastPenalty, GreatestPenalty));
        penalties[Design.Intercept] = 0;
        return new InteriorPoint(z, penalties, allowance).Solve(deadline);
    }

    /// <summary>The weights lie in the span of the rows, so an orthonormal basis of that span can stand for the features.</summary>
    private static HingeFit SolveWide(double[][] z, double[] scales, double c, Deadline deadline, Allowance allowance)
    {
        double[][] rows = RowsInPenalizedUnits(z, scales);
        double[][] axes = OrthonormalBasis(rows, allowance);

        // The rows' coordinates along each axis make a column, which is brought to unit size like any other.
        double[][] coordinates = Array.ConvertAll(axes, axis =>
        {
            allowance.Spend((double)rows.Length * axis.Length);
            return Array.ConvertAll(rows, row => Dense.Dot(row, axis));
        });
        double[] spreads = Array.ConvertAll(coordinates, column => Math.Sqrt(Dense.Dot(column, column) / rows.Length));
        var narrow = Solve([z[Design.Intercept], .. coordinates.Zip(spreads, Divide)], [1, .. spreads], c, deadline, allowance);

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

    private static double[][] OrthonormalBasis(double[][] vectors, Allowance allowance)
    {
        var basis = new GramSchmidt();
        basis.Reset(vectors[0].Length);
        for (int i = 0; i < vectors.Length; i++)
        {
            allowance.Spend(2.0 * basis.Rank * vectors[i].Length);
            vectors[i].CopyTo(basis.Next());
            basis.Add(i, Design.RoundOff);
        }

        return [.. Enumerable.Range(0, basis.Rank).Select(k => Divide(basis.Q(k).ToArray(), Math.Sqrt(basis.Squares(k))))];
    }

    private static double[] Divide(double[] values, double divisor) => Array.ConvertAll(values, value => value / divisor);
}

/// <summary>The weights of a hinge SVM on the columns of a <see cref="Design"/>.</summary>
internal readonly record struct HingeFit(double[] V, bool Converged);
