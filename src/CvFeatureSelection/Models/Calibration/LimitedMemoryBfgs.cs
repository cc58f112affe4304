using System.Numerics.Tensors;

namespace CvFeatureSelection;

/// <summary>
/// Minimises a smooth, strictly convex function whose Hessian is near the identity at the start. Unlike MathNet's minimiser,
/// it returns its best point when it runs out of steps or of precision, and it keeps what it has learnt of the Hessian for the
/// next call, whose function should be much the same.
/// </summary>
internal sealed class LimitedMemoryBfgs
{
    private const int Memory = 40;
    private const int MostSteps = 500;
    private const double ShortestStep = 1e-10;

    // Armijo's rule: a step must gain this part of what the gradient promises.
    private const double SufficientDecrease = 1e-4;

    private readonly List<Secant> history = [];

    /// <param name="function">The value and the gradient at a point.</param>
    /// <param name="start">The first point.</param>
    /// <param name="tolerance">The search ends when a step promises to gain less than this.</param>
    public double[] Minimise(Func<double[], (double Value, double[] Gradient)> function, double[] start, double tolerance)
    {
        Point At(double[] position)
        {
            var (value, gradient) = function(position);
            return new(position, value, gradient);
        }

        var point = At(start);
        for (int step = 0; step < MostSteps; step++)
        {
            double[] uphill = DivideByHessian(point.Gradient);
            double descent = Dot(uphill, point.Gradient);
            if (!(descent > tolerance) || Descend(At, point, uphill, descent) is not { } next)
            {
                break;
            }

            Remember(point, next);
            point = next;
        }

        return point.Position;
    }

    /// <summary>Halves the step until the value falls enough; null if it never does.</summary>
    private static Point? Descend(Func<double[], Point> at, Point from, double[] uphill, double descent)
    {
        for (double length = 1; length >= ShortestStep; length /= 2)
        {
            var trial = at(Add(from.Position, -length, uphill));
            if (trial.Value < from.Value - SufficientDecrease * length * descent)
            {
                return trial;
            }
        }

        return null;
    }

    private void Remember(Point from, Point to)
    {
        double[] step = Add(to.Position, -1, from.Position);
        double[] change = Add(to.Gradient, -1, from.Gradient);
        double curvature = Dot(step, change);
        if (curvature > 0)
        {
            history.Add(new(step, change, curvature));
        }

        if (history.Count > Memory)
        {
            history.RemoveAt(0);
        }
    }

    /// <summary>The two-loop recursion, which applies the inverse of the Hessian that the remembered steps imply.</summary>
    private double[] DivideByHessian(double[] gradient)
    {
        double[] result = [.. gradient];
        double[] parts = new double[history.Count];
        for (int k = history.Count - 1; k >= 0; k--)
        {
            parts[k] = Dot(history[k].Step, result) / history[k].Curvature;
            TensorPrimitives.MultiplyAdd<double>(history[k].Change, -parts[k], result, result);
        }

        if (history is [.., var last])
        {
            TensorPrimitives.Multiply<double>(result, last.Curvature / Dot(last.Change, last.Change), result);
        }

        for (int k = 0; k < history.Count; k++)
        {
            double correction = parts[k] - Dot(history[k].Change, result) / history[k].Curvature;
            TensorPrimitives.MultiplyAdd<double>(history[k].Step, correction, result, result);
        }

        return result;
    }

    private static double Dot(double[] a, double[] b) => TensorPrimitives.Dot<double>(a, b);

    private static double[] Add(double[] origin, double factor, double[] direction)
    {
        double[] sum = new double[origin.Length];
        TensorPrimitives.MultiplyAdd<double>(direction, factor, origin, sum);
        return sum;
    }

    private sealed record Point(double[] Position, double Value, double[] Gradient);

    /// <summary>A step, the change in the gradient over it, and the product of the two.</summary>
    private sealed record Secant(double[] Step, double[] Change, double Curvature);
}
