using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CvFeatureSelection;

/// <summary>
/// The members of Gurobi's .NET API that the library calls, bound at run time. Each is found by its exact parameter types, since
/// most have overloads, and all are found at once, so that a version that lacks one fails before any work is done.
/// </summary>
[RequiresUnreferencedCode(NeedsReflection)]
[RequiresDynamicCode(NeedsReflection)]
internal sealed class GurobiApi
{
    /// <summary>What an application that is trimmed, or compiled ahead of time, is told at its call of <c>UseGurobi</c>.</summary>
    public const string NeedsReflection =
        "Gurobi is bound by reflection, and its callback is emitted at run time. The built-in search and ExportModel need neither.";

    public const BindingFlags AnyInstanceMember = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly Assembly assembly;
    private readonly Secrets secrets;
    private readonly Type variable;

    public GurobiApi(Assembly assembly, Secrets secrets)
    {
        this.assembly = assembly;
        this.secrets = secrets;

        Type environment = Class("GRBEnv");
        Type model = Class("GRBModel");
        Type linear = Class("GRBLinExpr");
        Type quadratic = Class("GRBQuadExpr");
        Type callback = Class("GRBCallback");
        variable = Class("GRBVar");

        NewEnvironment = New(environment, typeof(bool));
        SetOnEnvironment = Method(environment, "Set", typeof(string), typeof(string));
        Start = Method(environment, "Start");

        NewModel = New(model, environment);
        SetOnModel = Method(model, "Set", typeof(string), typeof(string));
        AddVar = Method(model, "AddVar", typeof(double), typeof(double), typeof(double), typeof(char), typeof(string));
        AddConstr = Method(model, "AddConstr", linear, typeof(char), linear, typeof(string));
        AddGenConstrIndicator =
            Method(model, "AddGenConstrIndicator", variable, typeof(int), linear, typeof(char), typeof(double), typeof(string));
        SetObjective = Method(model, "SetObjective", Class("GRBExpr"), typeof(int));
        SetCallback = Method(model, "SetCallback", callback);
        Update = Method(model, "Update");
        Optimize = Method(model, "Optimize");
        Terminate = Method(model, "Terminate");
        Status = Method(model, "get_Status");
        SolCount = Method(model, "get_SolCount");
        ObjVal = Method(model, "get_ObjVal");
        ObjBound = Method(model, "get_ObjBound");

        X = Method(variable, "get_X");
        SetStart = Method(variable, "set_Start", typeof(double));

        NewLinear = New(linear, typeof(double));
        AddTerm = Method(linear, "AddTerm", typeof(double), variable);
        NewQuadratic = New(quadratic, linear);
        AddProduct = Method(quadratic, "AddTerm", typeof(double), variable, variable);

        NewCallback = New(GurobiCallback.EmitSubclass(callback), typeof(Action<object, int>));
        GetDoubleInfo = Method(callback, "GetDoubleInfo", typeof(int));
        GetStringInfo = Method(callback, "GetStringInfo", typeof(int));
        GetSolution = Method(callback, "GetSolution", variable.MakeArrayType());
    }

    /// <summary>Calls a constructor. Whatever goes wrong arrives as a <see cref="GurobiException"/>.</summary>
    public delegate object Constructor(object argument);

    /// <summary>Calls a method. Whatever goes wrong arrives as a <see cref="GurobiException"/>.</summary>
    public delegate object Member(object target, params object[] arguments);

    // GRBEnv.
    public Constructor NewEnvironment { get; }
    public Member SetOnEnvironment { get; }
    public Member Start { get; }

    // GRBModel.
    public Constructor NewModel { get; }
    public Member SetOnModel { get; }
    public Member AddVar { get; }
    public Member AddConstr { get; }
    public Member AddGenConstrIndicator { get; }
    public Member SetObjective { get; }
    public Member SetCallback { get; }
    public Member Update { get; }
    public Member Optimize { get; }
    public Member Terminate { get; }
    public Member Status { get; }
    public Member SolCount { get; }
    public Member ObjVal { get; }
    public Member ObjBound { get; }

    // GRBVar.
    public Member X { get; }
    public Member SetStart { get; }

    // GRBLinExpr and GRBQuadExpr.
    public Constructor NewLinear { get; }
    public Member AddTerm { get; }
    public Constructor NewQuadratic { get; }
    public Member AddProduct { get; }

    // GRBCallback.
    public Constructor NewCallback { get; }
    public Member GetDoubleInfo { get; }
    public Member GetStringInfo { get; }
    public Member GetSolution { get; }

    /// <summary>An empty <c>GRBVar[]</c>.</summary>
    public object[] NewVariableArray(int length) => (object[])Array.CreateInstance(variable, length);

    /// <summary>Gurobi's text without the credentials in it.</summary>
    public string Hide(string text) => secrets.Hide(text);

    /// <summary>Whether the method takes these parameters and needs no more. A later version may add optional ones.</summary>
    private static bool Accepts(MethodInfo method, Type[] parameters)
    {
        var declared = method.GetParameters();
        var leadingTypes = declared.Take(parameters.Length).Select(parameter => parameter.ParameterType);
        return leadingTypes.SequenceEqual(parameters) && declared.Skip(parameters.Length).All(parameter => parameter.IsOptional);
    }

    private Type Class(string name) => assembly.GetType($"Gurobi.{name}") ?? throw GurobiErrors.MissingMember(assembly, name);

    private Constructor New(Type type, Type parameter)
    {
        var constructor = type.GetConstructor([parameter]) ?? throw GurobiErrors.MissingMember(assembly, $"{type.Name}({parameter.Name})");
        return argument => Guard(() => constructor.Invoke([argument]));
    }

    private Member Method(Type type, string name, params Type[] parameters)
    {
        var method = type.GetMethods(AnyInstanceMember)
            .Where(candidate => candidate.Name == name && Accepts(candidate, parameters))
            .MinBy(candidate => candidate.GetParameters().Length);
        if (method is null)
        {
            string parameterList = string.Join(", ", parameters.Select(parameter => parameter.Name));
            throw GurobiErrors.MissingMember(assembly, $"{type.Name}.{name}({parameterList})");
        }

        object[] omitted = [.. Enumerable.Repeat(Type.Missing, method.GetParameters().Length - parameters.Length)];
        return (target, arguments) => Guard(() => method.Invoke(target, [.. arguments, .. omitted])!);
    }

    private object Guard(Func<object> call)
    {
        try
        {
            return call();
        }
        catch (TargetInvocationException exception) when (exception.InnerException is { } thrown)
        {
            int code = thrown.GetType().GetProperty("ErrorCode")?.GetValue(thrown) as int? ?? GurobiCodes.NoCode;
            throw GurobiErrors.FailedCall(thrown, code, secrets);
        }
    }
}
