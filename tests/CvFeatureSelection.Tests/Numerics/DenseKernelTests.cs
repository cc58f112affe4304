using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CvFeatureSelection.Tests.Numerics;

/// <summary>Math.NET gives the expected values. Each target lies inside a larger matrix, whose other entries must not change.</summary>
public sealed class DenseKernelTests : IDisposable
{
    private const int Border = 3;
    private const double Untouched = 7;

    private readonly Arena arena = new();
    private readonly ThreadTeam team = new(3, Deadline.Never);
    private readonly Random random = new(1);

    // Around the edges of tiles, panels and blocks.
    public static TheoryData<int, int, int> Sizes => new()
    {
        { 1, 1, 1 }, { 2, 3, 5 }, { 3, 9, 1 }, { 4, 8, 4 }, { 7, 13, 6 }, { 13, 25, 31 }, { 33, 17, 9 }, { 97, 41, 130 }, { 201, 250, 135 },
    };

    public void Dispose()
    {
        team.Dispose();
        arena.Dispose();
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Products_are_right_in_every_mode(int rows, int columns, int depth)
    {
        CheckProducts<double>(rows, columns, depth, 1e-13);
        CheckProducts<float>(rows, columns, depth, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Factor_solves_and_inverse_are_right(int size, int beside, int columns)
    {
        CheckCholesky<double>(size, beside, columns, 1e-12);
        CheckCholesky<float>(size, beside, columns, 1e-4);
    }

    [Theory]
    [InlineData(0, -1)]
    [InlineData(5, 0)]
    [InlineData(110, double.NaN)]
    public void A_matrix_that_is_not_positive_definite_is_refused(int index, double diagonal)
    {
        var a = Definite(120);
        a[index, index] = diagonal;

        BlockedCholesky<double>.Factor(Place<double>(a)).Should().BeFalse();
    }

    [Fact]
    public void A_large_factorisation_stops_at_the_deadline()
    {
        using var stopped = new ThreadTeam(2, new Deadline(TimeSpan.Zero, default));
        var a = Place<double>(Matrix<double>.Build.DenseIdentity(400));

        Action factor = () => BlockedCholesky<double>.Factor(a, stopped);

        factor.Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void A_crew_runs_each_task_once_and_goes_on_after_a_failure()
    {
        int[] runs = new int[50];
        Action failing = () => team.For(20, i => ArgumentOutOfRangeException.ThrowIfEqual(i, 11));

        failing.Should().Throw<ArgumentOutOfRangeException>();
        for (int round = 0; round < 200; round++)
        {
            team.For(runs.Length, i => runs[i]++);
        }

        runs.Should().OnlyContain(count => count == 200);
    }

    private static void ShouldHold<T>(MatrixView<T> view, Matrix<double> expected, double tolerance, bool upperOnly = false)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double error = 0;
        int changed = 0;
        for (int i = -Border; i < view.Rows + Border; i++)
        {
            for (int j = -Border; j < view.Columns + Border; j++)
            {
                double value = double.CreateChecked(view[i, j]);
                if (i < 0 || j < 0 || i >= view.Rows || j >= view.Columns)
                {
                    changed += value == Untouched ? 0 : 1;
                }
                else if (j >= i || !upperOnly)
                {
                    error = Math.Max(error, Math.Abs(value - expected[i, j]));
                }
            }
        }

        changed.Should().Be(0);
        error.Should().BeLessThanOrEqualTo(tolerance * expected.Enumerate().Max(Math.Abs));
    }

    private void CheckProducts<T>(int rows, int columns, int depth, double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Matrix<double> a = Gaussian(rows, depth), b = Gaussian(depth, columns), c = Gaussian(rows, columns), product = a * b;
        (ProductMode, Matrix<double>)[] cases =
        [
            (ProductMode.Assign, product), (ProductMode.AssignNegated, -product),
            (ProductMode.Add, c + product), (ProductMode.Subtract, c - product),
        ];
        foreach (var (mode, expected) in cases)
        {
            var before = mode >= ProductMode.Add ? c : c * double.NaN;
            MatrixView<T> plain = Place<T>(before), transposed = Place<T>(before), upper = Place<T>(before);

            DenseProduct<T>.Multiply(plain, mode, Place<T>(a), Place<T>(b), team);
            DenseProduct<T>.MultiplyTransposed(transposed, mode, Place<T>(a.Transpose()), Place<T>(b));
            DenseProduct<T>.MultiplyTransposedUpper(upper, mode, Place<T>(a.Transpose()), Place<T>(b), team);

            ShouldHold(plain, expected, tolerance);
            ShouldHold(transposed, expected, tolerance);
            ShouldHold(upper, expected, tolerance, upperOnly: true);
        }
    }

    private void CheckCholesky<T>(int size, int beside, int columns, double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Matrix<double> whole = Definite(size + beside), inverse = whole.Inverse(), b = Gaussian(size, columns);
        var expected = whole.Cholesky().Factor.Transpose().SubMatrix(0, size, 0, size + beside);
        var r = expected.SubMatrix(0, size, 0, size);
        MatrixView<T> factor = Place<T>(whole.SubMatrix(0, size, 0, size + beside)), up = Place<T>(b), down = Place<T>(b);
        var completed = Place<T>(inverse.MapIndexed((i, j, value) => i < size || j < size ? double.NaN : value));

        BlockedCholesky<T>.Factor(factor, team).Should().BeTrue();
        BlockedCholesky<T>.Solve(factor, up, team);
        BlockedCholesky<T>.SolveTransposed(factor, down, team);
        BlockedCholesky<T>.Invert(factor, T.One, completed, team);

        ShouldHold(factor, expected, tolerance, upperOnly: true);
        ShouldHold(up, r.Solve(b), tolerance);
        ShouldHold(down, r.Transpose().Solve(b), tolerance);
        ShouldHold(completed, inverse, tolerance);
    }

    private Matrix<double> Gaussian(int rows, int columns) => Matrix<double>.Build.Random(rows, columns, new Normal(random));

    private Matrix<double> Definite(int size)
    {
        var noise = Gaussian(size, size);
        return noise + noise.Transpose() + Matrix<double>.Build.DenseIdentity(size) * (4 * Math.Sqrt(size) + 6);
    }

    private MatrixView<T> Place<T>(Matrix<double> values)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var outer = arena.Matrix<T>(values.RowCount + 2 * Border, values.ColumnCount + 2 * Border);
        for (int i = 0; i < outer.Rows; i++)
        {
            outer.Row(i).First(outer.Columns).Fill(T.CreateChecked(Untouched));
        }

        var view = outer.Part(Border, Border, values.RowCount, values.ColumnCount);
        foreach (var (i, j, value) in values.EnumerateIndexed())
        {
            view[i, j] = T.CreateChecked(value);
        }

        return view;
    }
}
