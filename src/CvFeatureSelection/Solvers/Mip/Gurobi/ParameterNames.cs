namespace CvFeatureSelection;

/// <summary>Compares the names of parameters as Gurobi does: <c>MIPGap</c>, <c>mipgap</c> and <c>MIP_Gap</c> are one.</summary>
internal sealed class ParameterNames : IEqualityComparer<string>
{
    public static ParameterNames Comparer { get; } = new();

    /// <summary>The name in capitals and without underscores.</summary>
    public static string Normalize(string name) => name.Replace("_", "", StringComparison.Ordinal).ToUpperInvariant();

    public bool Equals(string? x, string? y) => x is null || y is null ? x == y : Normalize(x) == Normalize(y);

    public int GetHashCode(string obj) => Normalize(obj).GetHashCode(StringComparison.Ordinal);
}
