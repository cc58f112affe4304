using System.Numerics;
using System.Runtime.Intrinsics;
using static CvFeatureSelection.Precompiler;

namespace CvFeatureSelection;

/// <summary>The types of the built-in search that take longest to compile, for the <see cref="Precompiler"/>.</summary>
internal sealed class SearchCode : ILaneWork<Action>
{
    private static readonly Precompiler OfPerFoldSearch = new(CompilePerFoldSearch), OfTiedBound = new(_ => CompileTiedBound());

    /// <summary>For the start of a fit. The folds are not dealt yet, but five of them take the widest vector.</summary>
    public static void PrecompilePerFoldSearch(Settings settings) => OfPerFoldSearch.StartOnce(settings.Threads, settings.Lanes);

    public static void PrecompileTiedBound(Settings settings) => OfTiedBound.StartOnce(settings.Threads, settings.Lanes);

    public static void CompilePerFoldSearch(int lanes) => LaneWidth.InLanes(lanes, Precision.Double, new SearchCode()).Invoke();

    /// <summary>The search compiles the model and the factorisation itself, so these are what it needs after them.</summary>
    public static void CompileTiedBound()
    {
        Compile(typeof(BlockedCholesky<float>));
        Compile(typeof(DenseProduct<float>));
        Compile(typeof(Covariance<float>));
        Compile(typeof(BlockMoments<float>));
        Compile(typeof(ActiveRows<float>));
        Compile(typeof(TileSystems<float>));
        Compile(typeof(NewtonStep<float>));
        Compile(typeof(HessianProduct<float>));
        Compile(Simd<float>.IsWide
            ? typeof(HessianBand<float, Vector512<float>, WideVectors<float>>)
            : typeof(HessianBand<float, Vector<float>, UsualVectors<float>>));
        Compile(typeof(ChildProver));
        Compile(typeof(Front));
    }

    /// <summary>The types come in the order in which a fit needs them.</summary>
    public Action Run<T, TScalar>()
        where T : unmanaged, ILanes<T>
        where TScalar : unmanaged, ILanes<TScalar> => () =>
    {
        Compile(typeof(Moments<TScalar>.TileByRows));
        CompileProductTiles();
        Compile(typeof(Tableau<T, TScalar>));
        Compile(typeof(FoldFit<TScalar>));
        Compile(typeof(FoldFactor<TScalar>));
        Compile(typeof(SemidefiniteCholesky<TScalar>));
        Compile(typeof(Root<T>));
        Compile(typeof(NodeStack<T>));
        Compile(typeof(FoldBatch<T>));
        Compile(typeof(DepthFirstSearch<T>));
        Compile(typeof(Propagator<T>));
        Compile(typeof(PerFoldBound<T>));
        Compile(typeof(Relaxation<T>));
        Compile(typeof(CholeskyInLanes<T>));
        Compile(typeof(Node<T>));
        Compile(typeof(WarmStart<T>));
        Compile(typeof(MatrixChecks));
    };

    /// <summary>The tiles are generic methods, so they are compiled by a product that takes one of three vectors and one of two.</summary>
    private static void CompileProductTiles()
    {
        int columns = (3 + 2) * Simd<double>.WidestCount;
        using var arena = new Arena();
        MatrixView<double> product = arena.Matrix<double>(1, columns), row = arena.Matrix<double>(1, columns);
        DenseProduct<double>.MultiplyTransposed(product, ProductMode.Assign, row.Part(0, 0, 1, 1), row);
    }
}
