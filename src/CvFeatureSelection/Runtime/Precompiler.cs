using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A process's first fit spends nearly all its time in the just-in-time compiler, one method after another. This has an idle core
/// compile some of them meanwhile. It sees no data and changes no result.
/// </summary>
/// <param name="compileAll">Calls <see cref="Compile"/> for each type that will be needed, given the lanes of a vector.</param>
internal sealed class Precompiler(Action<int> compileAll)
{
    private const DynamicallyAccessedMemberTypes Code =
        DynamicallyAccessedMemberTypes.PublicMethods | DynamicallyAccessedMemberTypes.NonPublicMethods
        | DynamicallyAccessedMemberTypes.PublicConstructors | DynamicallyAccessedMemberTypes.NonPublicConstructors;

    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance;

    private int hasStarted;

    /// <summary>It leaves out the methods that are only ever inlined, and those that need more type arguments.</summary>
    public static void Compile([DynamicallyAccessedMembers(Code)] Type type)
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

    /// <summary>Starts a thread, the first time that a fit may use one. Nothing waits for it.</summary>
    public void StartOnce(int threads, int lanes)
    {
        bool hasIdleCore = Environment.ProcessorCount > 1 && Workers.Available(threads) > 1;
        if (RuntimeFeature.IsDynamicCodeCompiled && hasIdleCore && Interlocked.Exchange(ref hasStarted, 1) == 0)
        {
            new Thread(() => TryCompileAll(lanes)) { IsBackground = true, Name = nameof(Precompiler) }.UnsafeStart();
        }
    }

    private void TryCompileAll(int lanes)
    {
        try
        {
            compileAll(lanes);
        }
        catch (SystemException)
        {
            // A runtime that cannot compile ahead does so at the first call. That is no reason to end the caller's process.
        }
    }
}
