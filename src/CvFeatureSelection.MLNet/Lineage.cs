using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>A column of one view in a pipeline, and the way back to the columns that it was computed from.</summary>
internal readonly record struct Lineage(IDataView View, DataViewSchema.Column Column)
{
    /// <summary>A cache gives its rows new ids.</summary>
    public bool IsInCache => View.GetType().Name == "CacheDataView";

    /// <summary>The view that this one reads. Null for a loader, and for a view that is not ML.NET's own.</summary>
    private IDataView? Source
    {
        get
        {
            // ML.NET's views are of types that are not public. A transform has this property, and a cache only a field.
            var type = View.GetType();
            if (type.GetProperty("Source")?.GetValue(View) is IDataView source)
            {
                return source;
            }

            var fields = type.Assembly == typeof(MLContext).Assembly ? type.GetFields(BindingFlags.Instance | BindingFlags.NonPublic) : [];
            return Array.FindAll(fields, each => each.FieldType == typeof(IDataView)) is [var only]
                ? (IDataView?)only.GetValue(View)
                : null;
        }
    }

    /// <summary>The columns of the source that this one is computed from, or is. There are none where the trail ends.</summary>
    public Lineage[] Inputs()
    {
        if (Source is not { } source)
        {
            return [];
        }

        if (View is IRowToRowMapper mapper)
        {
            return [.. mapper.GetDependencies([Column]).Select(input => new Lineage(source, input))];
        }

        // A filter, a shuffle or a cache hands its columns on as they are.
        return source.Schema.GetColumnOrNull(Column.Name) is { } same && same.Type.Equals(Column.Type) ? [new(source, same)] : [];
    }
}
