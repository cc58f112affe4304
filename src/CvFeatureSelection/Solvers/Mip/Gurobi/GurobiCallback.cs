using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;

namespace CvFeatureSelection;

/// <summary>
/// Gurobi calls back only into a subclass of its <c>GRBCallback</c>, which the library cannot reference. So this is emitted:
/// <code>
/// sealed class Relay(Action&lt;object, int&gt; handler) : GRBCallback
/// {
///     protected override void Callback() => handler(this, where);
/// }
/// </code>
/// </summary>
[RequiresUnreferencedCode(GurobiApi.NeedsReflection)]
[RequiresDynamicCode(GurobiApi.NeedsReflection)]
internal static class GurobiCallback
{
    public static Type EmitSubclass(Type callback)
    {
        var assembly = AssemblyBuilder.DefineDynamicAssembly(new("CvFeatureSelection.Relay"), AssemblyBuilderAccess.RunAndCollect);
        var relay = assembly.DefineDynamicModule("Relay").DefineType("Relay", TypeAttributes.Public | TypeAttributes.Sealed, callback);
        var handler = relay.DefineField("handler", typeof(Action<object, int>), FieldAttributes.Private);
        EmitConstructor(relay, callback, handler);
        EmitCallback(relay, callback, handler);
        try
        {
            return relay.CreateType();
        }
        catch (TypeLoadException)
        {
            throw GurobiErrors.MissingMember(callback.Assembly, "GRBCallback that needs only Callback()");
        }
    }

    private static void EmitConstructor(TypeBuilder relay, Type callback, FieldInfo handler)
    {
        var baseConstructor = callback.GetConstructor(GurobiApi.AnyInstanceMember, [])
            ?? throw GurobiErrors.MissingMember(callback.Assembly, "GRBCallback()");
        var il = relay.DefineConstructor(MethodAttributes.Public, CallingConventions.Standard, [handler.FieldType]).GetILGenerator();

        // base()
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Call, baseConstructor);

        // this.handler = handler
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Stfld, handler);
        il.Emit(OpCodes.Ret);
    }

    private static void EmitCallback(TypeBuilder relay, Type callback, FieldInfo handler)
    {
        var where = callback.GetField("where", GurobiApi.AnyInstanceMember)
            ?? throw GurobiErrors.MissingMember(callback.Assembly, "GRBCallback.where");
        const MethodAttributes Override = MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig;
        var il = relay.DefineMethod("Callback", Override).GetILGenerator();

        // this.handler.Invoke(this, this.where)
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldfld, handler);
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldfld, where);
        il.Emit(OpCodes.Callvirt, handler.FieldType.GetMethod(nameof(Action.Invoke))!);
        il.Emit(OpCodes.Ret);
    }
}
