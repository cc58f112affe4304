using System.Reflection;
using System.Runtime.InteropServices;

namespace CvFeatureSelection.Scip;

/// <summary>The part of SCIP 10's C API that is needed here. A function that returns <c>int</c> gives 1 for success.</summary>
internal static partial class Native
{
    private const string Library = "scip";

    static Native() => NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, Resolve);

    [LibraryImport(Library)]
    public static partial int SCIPcreate(out nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPfree(ref nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPincludeDefaultPlugins(nint scip);

    [LibraryImport(Library)]
    public static partial void SCIPsetMessagehdlrQuiet(nint scip, int quiet);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPreadProb(nint scip, string file, string? extension);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetRealParam(nint scip, string name, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetLongintParam(nint scip, string name, long value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetIntParam(nint scip, string name, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetBoolParam(nint scip, string name, int value);

    [LibraryImport(Library)]
    public static partial int SCIPsetHeuristics(nint scip, int setting, int quiet);

    [LibraryImport(Library)]
    public static partial int SCIPsetSeparating(nint scip, int setting, int quiet);

    [LibraryImport(Library)]
    public static partial int SCIPcreatePartialSol(nint scip, out nint solution, nint heuristic);

    [LibraryImport(Library)]
    public static partial int SCIPsetSolVal(nint scip, nint solution, nint variable, double value);

    [LibraryImport(Library)]
    public static partial int SCIPaddSolFree(nint scip, ref nint solution, out int stored);

    [LibraryImport(Library)]
    public static partial int SCIPsolve(nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPgetStatus(nint scip);

    [LibraryImport(Library)]
    public static partial double SCIPgetDualbound(nint scip);

    [LibraryImport(Library)]
    public static partial long SCIPgetNTotalNodes(nint scip);

    [LibraryImport(Library)]
    public static partial nint SCIPgetBestSol(nint scip);

    [LibraryImport(Library)]
    public static partial double SCIPgetSolOrigObj(nint scip, nint solution);

    [LibraryImport(Library)]
    public static partial double SCIPgetSolVal(nint scip, nint solution, nint variable);

    [LibraryImport(Library)]
    public static partial int SCIPgetNOrigVars(nint scip);

    [LibraryImport(Library)]
    public static partial nint SCIPgetOrigVars(nint scip);

    [LibraryImport(Library)]
    public static partial nint SCIPvarGetName(nint variable);

    private static nint Resolve(string name, Assembly assembly, DllImportSearchPath? path) => NativeLibrary.Load(
        OperatingSystem.IsWindows() ? "libscip.dll" : OperatingSystem.IsMacOS() ? "libscip.10.0.dylib" : "libscip.so.10.0", assembly, path);
}
