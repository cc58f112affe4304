using Mono.Cecil;

namespace CvFeatureSelection.Tests.Layers;

/// <summary>Lists the top-level types that a compiled type mentions anywhere, its nested types and lambdas included.</summary>
internal static class TypeUses
{
    public static IEnumerable<TypeReference> Of(TypeDefinition type) => Mentions(type).SelectMany(TopLevelParts);

    private static IEnumerable<TypeReference> Mentions(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(implementation => implementation.InterfaceType),
        .. type.CustomAttributes.Select(attribute => attribute.AttributeType),
        .. Constraints(type),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.SelectMany(Mentions),
        .. type.NestedTypes.SelectMany(Mentions),
    ];

    private static IEnumerable<TypeReference> Mentions(MethodDefinition method) =>
    [
        .. Signature(method),
        .. Constraints(method),
        .. method.CustomAttributes.Select(attribute => attribute.AttributeType),
        .. method.Body?.Variables.Select(variable => variable.VariableType) ?? [],
        .. method.Body?.ExceptionHandlers.Select(handler => handler.CatchType) ?? [],
        .. method.Body?.Instructions.SelectMany(instruction => OperandTypes(instruction.Operand)) ?? [],
    ];

    private static IEnumerable<TypeReference> OperandTypes(object operand) => operand switch
    {
        TypeReference type => [type],
        FieldReference field => [field.DeclaringType, field.FieldType],
        GenericInstanceMethod method => [method.DeclaringType, .. Signature(method), .. method.GenericArguments],
        MethodReference method => [method.DeclaringType, .. Signature(method)],
        _ => [],
    };

    private static IEnumerable<TypeReference> Signature(MethodReference method) =>
        [method.ReturnType, .. method.Parameters.Select(parameter => parameter.ParameterType)];

    private static IEnumerable<TypeReference> Constraints(IGenericParameterProvider owner) =>
        owner.GenericParameters.SelectMany(parameter => parameter.Constraints, (_, constraint) => constraint.ConstraintType);

    /// <summary>Takes arrays, references and generic instances apart, and goes from a nested type to the one that holds it.</summary>
    private static IEnumerable<TypeReference> TopLevelParts(TypeReference type) => type switch
    {
        null or GenericParameter or FunctionPointerType => [],
        GenericInstanceType instance => instance.GenericArguments.Append(instance.ElementType).SelectMany(TopLevelParts),
        TypeSpecification wrapper => TopLevelParts(wrapper.ElementType),
        { IsNested: true } => TopLevelParts(type.DeclaringType),
        _ => [type],
    };
}
