using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A process's first fit spends nearly all its time in the just-in-time compiler, one method after another. While the calling thread
/// works its way through the data, this has an idle core compile what the search will need. It sees no data and changes no result.
/// </summary>
internal sealed class Precompiler : ILaneWork<Action>
{
    private const DynamicallyAccessedMemberTypes Code =
        DynamicallyAccessedMemberTypes.PublicMethods | DynamicallyAccessedMemberTypes.NonPublicMethods
        | DynamicallyAccessedMemberTypes.PublicConstructors | DynamicallyAccessedMemberTypes.NonPublicConstructors;

    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance;

    private static int hasStarted;

    /// <summary>Starts a thread, the first time that a fit may use one. Nothing waits for it.</summary>
    public static void StartOnce(Settings settings)
    {
        bool hasIdleCore = Environment.ProcessorCount > 1 && Workers.Available(settings.Threads) > 1;
        if (RuntimeFeature.IsDynamicCodeCompiled && hasIdleCore && Interlocked.Exchange(ref hasStarted, 1) == 0)
        {
            // The folds are not dealt yet, but five of them take the widest vector.
            int lanes = settings.Lanes;
            new Thread(() => TryCompile(lanes)) { IsBackground = true, Name = nameof(Precompiler) }.UnsafeStart();
        }
    }

    public static void Compile(int lanes) => LaneWidth.InLanes(lanes, Precision.Double, new Precompiler()).Invoke();

    /// <summary>The types come in the order in which a fit needs them.</summary>
    public Action Run<T, TScalar>()
        where T : unmanaged, ILanes<T>
        where TScalar : unmanaged, ILanes<TScalar> => () =>
    {
        Compile(typeof(Tableau<T, TScalar>));
        Compile(typeof(FoldFit<TScalar>));
        Compile(typeof(FoldFactor<TScalar>));
        Compile(typeof(Cholesky<TScalar>));
        Compile(typeof(Root<T>));
        Compile(typeof(NodeStack<T>));
        Compile(typeof(FoldBatch<T>));
        Compile(typeof(DepthFirstSearch<T>));
        Compile(typeof(Propagator<T>));
        Compile(typeof(PerFoldBound<T>));
        Compile(typeof(Relaxation<T>));
        Compile(typeof(Ldl<T>));
        Compile(typeof(Node<T>));
        Compile(typeof(WarmStart<T>));
        Compile(typeof(MatrixChecks));
    };

    private static void TryCompile(int lanes)
    {
        try
        {
            Compile(lanes);
        }
        catch (SystemException)
        {
            // A runtime that cannot compile ahead does so at the first call. That is no reason to end the caller's process.
        }
    }

    /// <summary>It leaves out the methods that are only ever inlined, and those that need more type arguments.</summary>
    private static void Compile([DynamicallyAccessedMembers(Code)] Type type)
    {
        var arguments = Array.ConvertAll(type.GenericTypeArguments, argument => argument.TypeHandle);
        MethodBase[] methods = [.. type.GetConstructors(Declared), .. type.GetMethods(Declared | BindingFlags.Static)];
        foreach (var method in methods)
        {
            if ((method.MethodImplementationFlags & MethodImplAttributes.AggressiveInlining) == 0 && !method.IsGenericMethod)
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle, arguments);
            }
        }
    }
}
