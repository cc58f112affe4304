using System.Collections;
using System.Data;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;

namespace CvFeatureSelection;

public sealed partial class FeatureTable
{
    internal const DynamicallyAccessedMemberTypes RecordMembers =
        DynamicallyAccessedMemberTypes.PublicProperties | DynamicallyAccessedMemberTypes.PublicFields;

    /// <summary>
    /// A table with a row for each record, and a column for each public property or field whose type
    /// <see cref="FeatureColumn.FromValues"/> takes. Other members, such as lists and nested objects, are passed over,
    /// and a selector warns of them. Records that are dictionaries with text keys give a column for each key.
    /// </summary>
    /// <typeparam name="T">A class, struct, record, anonymous type or dictionary.</typeparam>
    /// <param name="records">The rows. They are enumerated once.</param>
    /// <exception cref="ArgumentException">A record is null, or the type has no such member.</exception>
    public static FeatureTable FromRecords<[DynamicallyAccessedMembers(RecordMembers)] T>(IEnumerable<T> records)
    {
        ArgumentNullException.ThrowIfNull(records);
        if (typeof(T) == typeof(object) || IsDictionary(typeof(T)))
        {
            return FromDictionaries(records);
        }

        var readable = ReadableMembers(typeof(T));
        var members = readable.FindAll(member => ColumnBuilder.Accepts(member.Type));
        if (members.Count == 0)
        {
            throw new ArgumentException(
                $"{typeof(T).Name} has no public property or field that holds a number, text, a Boolean or a date.", nameof(records));
        }

        var builders = members.ConvertAll(member => new ColumnBuilder(member.Name));
        foreach (var (row, record) in records.Index())
        {
            object boxed = record ?? throw new ArgumentException(Invariant($"The record at index {row} is null."), nameof(records));
            for (int j = 0; j < members.Count; j++)
            {
                builders[j].Add(members[j].Read(boxed));
            }
        }

        return new(builders.Select(builder => builder.Build())) { SkippedMembers = [.. readable.Except(members).Select(one => one.Name)] };
    }

    /// <summary>
    /// A table of the remaining rows of a query's current result. Kinds follow from the values, as in
    /// <see cref="FeatureColumn.FromValues"/>. Fields of other types, such as blobs, are passed over, and a selector warns of them.
    /// </summary>
    /// <param name="reader">The reader, which stays open.</param>
    public static FeatureTable FromDataReader(IDataReader reader)
    {
        ArgumentNullException.ThrowIfNull(reader);
        var skipped = new List<string>();
        var builders = new ColumnBuilder?[reader.FieldCount];
        for (int j = 0; j < builders.Length; j++)
        {
            string name = reader.GetName(j);
            builders[j] = new ColumnBuilder(string.IsNullOrWhiteSpace(name) ? Invariant($"column{j + 1}") : name);
        }

        // The values decide, since SQLite declares no type that its cells must have.
        while (reader.Read())
        {
            for (int j = 0; j < builders.Length; j++)
            {
                if (builders[j] is not { } builder)
                {
                    continue;
                }

                object value = reader.GetValue(j);
                if (ColumnBuilder.AcceptsValue(value))
                {
                    builder.Add(value);
                }
                else
                {
                    skipped.Add(reader.GetName(j));
                    builders[j] = null;
                }
            }
        }

        return new(builders.OfType<ColumnBuilder>().Select(builder => builder.Build())) { SkippedMembers = skipped };
    }

    /// <summary>A table with a copy of the rows that are not deleted, read as by <see cref="FromDataReader"/>.</summary>
    /// <param name="table">The rows.</param>
    public static FeatureTable FromDataTable(DataTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        using var reader = table.CreateDataReader();
        return FromDataReader(reader);
    }

    private static bool IsDictionary(Type type) =>
        type.IsAssignableTo(typeof(IDictionary)) || type.IsAssignableTo(typeof(IEnumerable<KeyValuePair<string, object?>>));

    private static List<Member> ReadableMembers([DynamicallyAccessedMembers(RecordMembers)] Type type)
    {
        const BindingFlags OfInstances = BindingFlags.Public | BindingFlags.Instance;
        var members = new List<Member>();
        foreach (var property in type.GetProperties(OfInstances))
        {
            if (property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0)
            {
                members.Add(new(property.Name, property.PropertyType, property.GetValue));
            }
        }

        foreach (var field in type.GetFields(OfInstances))
        {
            members.Add(new(field.Name, field.FieldType, field.GetValue));
        }

        // A member that hides one of a base class is listed before it.
        return [.. members.DistinctBy(member => member.Name)];
    }

    private static FeatureTable FromDictionaries<T>(IEnumerable<T> records)
    {
        var builders = new OrderedDictionary<string, ColumnBuilder>(StringComparer.Ordinal);
        int rowCount = 0;
        foreach (var record in records)
        {
            foreach (var (name, value) in Entries(record, rowCount))
            {
                if (!builders.TryGetValue(name, out var builder))
                {
                    builder = new ColumnBuilder(name);
                    builders.Add(name, builder);
                }

                Pad(builder, rowCount);
                builder.Add(value);
            }

            rowCount++;
        }

        foreach (var builder in builders.Values)
        {
            Pad(builder, rowCount);
        }

        return new(builders.Values.Select(builder => builder.Build()));

        static void Pad(ColumnBuilder builder, int count)
        {
            while (builder.Count < count)
            {
                builder.Add(null);
            }
        }
    }

    private static IEnumerable<KeyValuePair<string, object?>> Entries(object? record, int index) => record switch
    {
        IEnumerable<KeyValuePair<string, object?>> entries => entries,
        IDictionary dictionary => dictionary.Keys.Cast<object>()
            .Select(key => KeyValuePair.Create(Convert.ToString(key, CultureInfo.InvariantCulture) ?? "", dictionary[key])),
        null => throw new ArgumentException(Invariant($"The record at index {index} is null.")),
        _ => throw new ArgumentException(
            $"The records are declared as object, which has no columns. Declare their type, as with Cast<{record.GetType().Name}>()."),
    };

    private sealed record Member(string Name, Type Type, Func<object, object?> Read);
}
