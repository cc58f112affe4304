using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace CvFeatureSelection;

/// <summary>The SHA-256 of columns. It depends on their kinds and cells, and not on how they are stored.</summary>
internal static class CellHash
{
    private const int ChunkLength = 4096;

    public static string OfNamesAndCells(IEnumerable<FeatureColumn> columns) => Of(columns, includesNames: true);

    public static string OfCells(IEnumerable<FeatureColumn> columns) => Of(columns, includesNames: false);

    private static string Of(IEnumerable<FeatureColumn> columns, bool includesNames)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var column in columns)
        {
            AddText(hash, includesNames ? column.Name : "");
            Add<int>(hash, [(int)column.Kind, column.RowCount]);
            var rows = Enumerable.Range(0, column.RowCount);
            switch (column.Kind)
            {
                case FeatureColumnKind.Number:
                    AddNumbers(hash, column.Numbers.Span);
                    break;
                case FeatureColumnKind.Text:
                    AddTexts(hash, column);
                    break;
                case FeatureColumnKind.Boolean:
                    Add<sbyte>(hash, [.. rows.Select(row => column.GetBoolean(row) is { } truth ? Convert.ToSByte(truth) : (sbyte)-1)]);
                    break;
                default:
                    Add<long>(hash, [.. rows.Select(row => column.GetDate(row)?.Ticks ?? -1)]);
                    break;
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>There are many NaNs, and two zeros.</summary>
    private static void AddNumbers(IncrementalHash hash, ReadOnlySpan<double> numbers)
    {
        double[] chunk = new double[Math.Min(ChunkLength, numbers.Length)];
        for (int start = 0; start < numbers.Length; start += ChunkLength)
        {
            var part = numbers.Slice(start, Math.Min(ChunkLength, numbers.Length - start));
            for (int i = 0; i < part.Length; i++)
            {
                chunk[i] = double.IsNaN(part[i]) ? double.NaN : part[i] + 0.0;
            }

            Add<double>(hash, chunk.AsSpan(0, part.Length));
        }
    }

    /// <summary>Numbers the texts in the order of their first rows.</summary>
    private static void AddTexts(IncrementalHash hash, FeatureColumn column)
    {
        var texts = column.Texts;
        var numberOfText = new OrderedDictionary<string, int>(StringComparer.Ordinal) { [""] = 0 };
        int?[] numberOfCode = new int?[texts.Count];
        int[] numbers = column.Codes.ToArray();
        foreach (ref int cell in numbers.AsSpan())
        {
            cell = cell == FeatureColumn.MissingCode ? 0 : numberOfCode[cell] ??= NumberOf(texts[cell]);
        }

        Add<int>(hash, numbers);
        foreach (string text in numberOfText.Keys)
        {
            AddText(hash, text);
        }

        int NumberOf(string text) => numberOfText.TryAdd(text, numberOfText.Count) ? numberOfText.Count - 1 : numberOfText[text];
    }

    private static void AddText(IncrementalHash hash, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Add<int>(hash, [bytes.Length]);
        hash.AppendData(bytes);
    }

    private static void Add<T>(IncrementalHash hash, ReadOnlySpan<T> values)
        where T : struct => hash.AppendData(MemoryMarshal.AsBytes(values));
}
