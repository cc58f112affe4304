namespace CvFeatureSelection;

/// <summary>A feature as the caller named it: by index, or by name if <paramref name="Name"/> is set.</summary>
internal readonly record struct FeatureKey(int Index, string? Name)
{
    public static FeatureKey[] From(int[] indices)
    {
        ArgumentNullException.ThrowIfNull(indices);
        return Array.ConvertAll(indices, index => new FeatureKey(index, null));
    }

    public static FeatureKey[] From(string[] names)
    {
        ArgumentNullException.ThrowIfNull(names);
        return Array.ConvertAll(names, name => new FeatureKey(0, name ?? throw new ArgumentException("A name is null.", nameof(names))));
    }

    /// <summary>The feature's column in a matrix.</summary>
    /// <param name="x">The matrix.</param>
    /// <param name="role">What the caller wanted of the feature, for the message.</param>
    public int Resolve(FeatureMatrix x, string role)
    {
        if (Name is null)
        {
            return Index >= 0 && Index < x.ColumnCount
                ? Index
                : throw new ArgumentException(
                    Invariant($"The {role} feature {Index} does not exist: X has columns 0 to {x.ColumnCount - 1}."));
        }

        for (int j = 0; j < x.ColumnCount; j++)
        {
            if (x.Names[j] == Name)
            {
                return j;
            }
        }

        throw new ArgumentException(x.HasNames
            ? $"The {role} feature '{Name}' is not among the names of X."
            : $"The {role} feature '{Name}' is unknown: X has no names. Pass new FeatureMatrix(x, names).");
    }
}
