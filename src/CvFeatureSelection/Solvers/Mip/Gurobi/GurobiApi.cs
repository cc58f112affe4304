using System.Reflection;
using System.Reflection.Emit;

namespace CvFeatureSelection;

/// <summary>
/// The members of Gurobi's .NET API that the library calls, bound at run time. Each is found by its exact parameter types, since
/// most have overloads, and all are found at once, so that a version that lacks one fails before any work is done.
/// </summary>
internal sealed class GurobiApi
{
    private const BindingFlags Instance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly Assembly assembly;
    private readonly Secrets secrets;

    public GurobiApi(Assembly assembly, Secrets secrets)
    {
        (this.assembly, this.secrets) = (assembly, secrets);
        Type env = Class("GRBEnv"), model = Class("GRBModel"), linear = Class("GRBLinExpr"), quadratic = Class("GRBQuadExpr");
        Type callback = Class("GRBCallback"), real = typeof(double), integer = typeof(int), letter = typeof(char), text = typeof(string);
        VariableType = Class("GRBVar");

        NewEnvironment = New(env, typeof(bool));
        SetOnEnvironment = Method(env, "Set", text, text);
        Start = Method(env, "Start");

        NewModel = New(model, env);
        SetOnModel = Method(model, "Set", text, text);
        AddVar = Method(model, "AddVar", real, real, real, letter, text);
        AddConstr = Method(model, "AddConstr", linear, letter, linear, text);
        AddGenConstrIndicator = Method(model, "AddGenConstrIndicator", VariableType, integer, linear, letter, real, text);
        SetObjective = Method(model, "SetObjective", Class("GRBExpr"), integer);
        SetCallback = Method(model, "SetCallback", callback);
        (Update, Optimize, Terminate) = (Method(model, "Update"), Method(model, "Optimize"), Method(model, "Terminate"));
        (Status, SolCount) = (Method(model, "get_Status"), Method(model, "get_SolCount"));
        (ObjVal, ObjBound) = (Method(model, "get_ObjVal"), Method(model, "get_ObjBound"));
        (X, SetStart) = (Method(VariableType, "get_X"), Method(VariableType, "set_Start", real));

        NewLinear = New(linear, real);
        AddTerm = Method(linear, "AddTerm", real, VariableType);
        NewQuadratic = New(quadratic, linear);
        AddProduct = Method(quadratic, "AddTerm", real, VariableType, VariableType);

        NewCallback = New(Subclass(callback), typeof(Action<object, int>));
        GetDoubleInfo = Method(callback, "GetDoubleInfo", integer);
        GetStringInfo = Method(callback, "GetStringInfo", integer);
        GetSolution = Method(callback, "GetSolution", VariableType.MakeArrayType());
    }

    /// <summary>Calls a constructor. Whatever goes wrong arrives as a <see cref="GurobiException"/>.</summary>
    public delegate object Constructor(object argument);

    /// <summary>Calls a method. Whatever goes wrong arrives as a <see cref="GurobiException"/>.</summary>
    public delegate object Member(object target, params object[] arguments);

    public Type VariableType { get; }
    public Constructor NewEnvironment { get; }
    public Constructor NewModel { get; }
    public Constructor NewLinear { get; }
    public Constructor NewQuadratic { get; }
    public Constructor NewCallback { get; }
    public Member SetOnEnvironment { get; }
    public Member Start { get; }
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
    public Member X { get; }
    public Member SetStart { get; }
    public Member AddTerm { get; }
    public Member AddProduct { get; }
    public Member GetDoubleInfo { get; }
    public Member GetStringInfo { get; }
    public Member GetSolution { get; }

    public string Hide(string text) => secrets.Hide(text);

    private Type Class(string name) => assembly.GetType($"Gurobi.{name}") ?? throw Missing(name);

    private Constructor New(Type type, Type parameter)
    {
        var constructor = type.GetConstructor([parameter]) ?? throw Missing($"{type.Name}({parameter.Name})");
        return argument => Guard(() => constructor.Invoke([argument]));
    }

    /// <summary>Accepts further parameters if they are optional, as a later version may add them.</summary>
    private Member Method(Type type, string name, params Type[] parameters)
    {
        var method = type.GetMethods(Instance)
            .Where(method => method.Name == name && method.GetParameters() is var all
                && all.Take(parameters.Length).Select(parameter => parameter.ParameterType).SequenceEqual(parameters)
                && all.Skip(parameters.Length).All(parameter => parameter.IsOptional))
            .MinBy(method => method.GetParameters().Length)
            ?? throw Missing($"{type.Name}.{name}({string.Join(", ", parameters.Select(parameter => parameter.Name))})");
        object[] defaults = [.. method.GetParameters().Skip(parameters.Length).Select(_ => Type.Missing)];
        return (target, arguments) => Guard(() => method.Invoke(target, [.. arguments, .. defaults])!);
    }

    /// <summary>
    /// Emits <c>class Relay(Action&lt;object, int&gt; handler) : GRBCallback</c>,
    /// which calls <c>handler(this, where)</c>.
    /// </summary>
    private Type Subclass(Type callback)
    {
        var handlerType = typeof(Action<object, int>);
        var type = AssemblyBuilder.DefineDynamicAssembly(new("CvFeatureSelection.Relay"), AssemblyBuilderAccess.RunAndCollect)
            .DefineDynamicModule("Relay").DefineType("Relay", TypeAttributes.Public | TypeAttributes.Sealed, callback);
        var handler = type.DefineField("handler", handlerType, FieldAttributes.Private);

        var il = type.DefineConstructor(MethodAttributes.Public, CallingConventions.Standard, [handlerType]).GetILGenerator();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Call, callback.GetConstructor(Instance, []) ?? throw Missing("GRBCallback()"));
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Stfld, handler);
        il.Emit(OpCodes.Ret);

        il = type.DefineMethod("Callback", MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig)
            .GetILGenerator();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldfld, handler);
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldfld, callback.GetField("where", Instance) ?? throw Missing("GRBCallback.where"));
        il.Emit(OpCodes.Callvirt, handlerType.GetMethod(nameof(Action.Invoke))!);
        il.Emit(OpCodes.Ret);
        try
        {
            return type.CreateType();
        }
        catch (TypeLoadException)
        {
            throw Missing("GRBCallback that needs only Callback()");
        }
    }

    private GurobiException Missing(string member) =>
        new($"{assembly.GetName().Name} has no {member}. Use Gurobi.Optimizer 11 or later, or export the model and solve the file.");

    private object Guard(Func<object> call)
    {
        try
        {
            return call();
        }
        catch (TargetInvocationException exception) when (exception.InnerException is { } thrown)
        {
            var cause = thrown.GetBaseException();
            int code = thrown.GetType().GetProperty("ErrorCode")?.GetValue(thrown) as int? ?? 0;
            string said = Hide((code == 0 ? cause : thrown).Message).TrimEnd('.', ' ', '\n');
            string message = code switch
            {
                GurobiCodes.NoLicence => $"Gurobi found no valid licence: {said}. Put gurobi.lic in your home folder, name it in "
                    + "GRB_LICENSE_FILE, or pass WLS or Compute Server parameters. The built-in search needs no licence.",
                GurobiCodes.SizeLimitExceeded => $"The model is too large for this size-limited Gurobi licence: {said}. Use a full "
                    + "licence, fewer features, folds or rows, or the built-in search, which has no such limit.",
                not 0 => Invariant($"Gurobi reported error {code}: {said}."),
                _ when cause is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException =>
                    $"Gurobi's native library could not be loaded: {said}. Run a 64-bit process, and reference Gurobi.Optimizer from the "
                    + "application itself or put Gurobi's libraries on the system's search path.",
                _ => $"A call to Gurobi failed: {said}.",
            };

            // Loggers print inner exceptions too.
            throw new GurobiException(message, code, Hide(thrown.ToString()) == thrown.ToString() ? thrown : null);
        }
    }
}
