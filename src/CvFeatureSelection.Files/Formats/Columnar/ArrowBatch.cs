using System.Numerics;
using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Arrays;
using Apache.Arrow.Types;

namespace CvFeatureSelection.Files;

/// <summary>Turns Arrow's arrays into columns of cells, for Arrow's own files and for Parquet.</summary>
internal static class ArrowBatch
{
    private const string ExtensionKey = "ARROW:extension:name";

    public static void AddTo(ColumnarTable table, RecordBatch batch, Reading part)
    {
        var columns = batch.Schema.FieldsList.SelectMany((field, j) => Flatten(field.Name, field, batch.Column(j), table));
        table.Add(batch.Length, [.. columns], part);
    }

    /// <summary>The number of flat columns, counting also those of lists.</summary>
    public static int CountColumns(IEnumerable<Field> fields) =>
        fields.Sum(field => field.DataType is StructType inner ? CountColumns(inner.Fields) : 1);

    public static TimeScale ScaleOf(TimeUnit unit) => unit switch
    {
        TimeUnit.Second => TimeScale.Second,
        TimeUnit.Millisecond => TimeScale.Millisecond,
        TimeUnit.Microsecond => TimeScale.Microsecond,
        _ => TimeScale.Nanosecond,
    };

    private static IEnumerable<BatchColumn> Flatten(string name, Field field, IArrowArray array, ColumnarTable table)
    {
        if (array is StructArray record)
        {
            var fields = ((StructType)record.Data.DataType).Fields;
            return fields
                .SelectMany((inner, j) => Flatten($"{name}.{inner.Name}", inner, record.Fields[j], table))
                .Select(column => column with { CellAt = WithGaps(record, column.CellAt) });
        }

        if (array is FixedSizeBinaryArray intervals && table.IntervalNames.Contains(name))
        {
            return [new(name, IsText: false, WithGaps(array, row => Interval(intervals.GetBytes(row), table.Packer)))];
        }

        if (CellsOf(array, field.Metadata?.GetValueOrDefault(ExtensionKey), table.Packer) is { } cellAt)
        {
            return [new(name, IsText(array), cellAt)];
        }

        table.LeaveOut(name);
        return [];
    }

    private static Cell Interval(ReadOnlySpan<byte> bytes, TypedPacker packer)
    {
        var parts = MemoryMarshal.Cast<byte, uint>(bytes);
        return packer.Interval(months: parts[0], days: parts[1], milliseconds: parts[2]);
    }

    private static bool IsText(IArrowArray array) => array switch
    {
        DictionaryArray coded => IsText(coded.Dictionary),
        RunEndEncodedArray runs => IsText(runs.Values),
        _ => array is BinaryArray or LargeBinaryArray or BinaryViewArray || array.Data.DataType.TypeId == ArrowTypeId.FixedSizedBinary,
    };

    private static Func<int, Cell> WithGaps(IArrowArray array, Func<int, Cell> cellAt) =>
        array.NullCount == 0 ? cellAt : row => array.IsNull(row) ? Cell.Blank : cellAt(row);

    /// <summary>What gives each row's cell, or null if the values are not flat.</summary>
    private static Func<int, Cell>? CellsOf(IArrowArray array, string? extension, TypedPacker packer) =>
        ValuesOf(array, extension, packer) is { } valueAt ? WithGaps(array, valueAt) : null;

    private static Func<int, Cell>? ValuesOf(IArrowArray array, string? extension, TypedPacker packer) => array switch
    {
        NullArray => _ => Cell.Blank,
        BooleanArray truths => row => packer.Truth(truths.GetValue(row) is true),
        Int8Array truths when extension == "arrow.bool8" => row => packer.Truth(truths.Values[row] != 0),

        // Dates and times are arrays of whole numbers too, so they come first.
        Date32Array days => row => packer.Date(days.Values[row], TimeScale.Day),
        Date64Array days => row => packer.Date(days.Values[row], TimeScale.Millisecond),
        TimestampArray moments => row => packer.Date(moments.Values[row], UnitOf(moments)),
        Time32Array times => row => packer.Time(times.Values[row], UnitOf(times)),
        Time64Array times => row => packer.Time(times.Values[row], UnitOf(times)),
        DurationArray spans => row => packer.Duration(spans.Values[row], UnitOf(spans)),
        YearMonthIntervalArray spans => row => packer.Interval(spans.Values[row].Months, 0, 0),
        DayTimeIntervalArray spans => row => packer.Interval(0, spans.Values[row].Days, spans.Values[row].Milliseconds),
        MonthDayNanosecondIntervalArray spans =>
            row => packer.Interval(spans.Values[row].Months, spans.Values[row].Days, spans.Values[row].Nanoseconds / 1e6),

        HalfFloatArray numbers => row => packer.HalfPrecision(numbers.Values[row]),
        FloatArray numbers => Numbers(numbers, packer),
        DoubleArray numbers => Numbers(numbers, packer),
        Int8Array numbers => Numbers(numbers, packer),
        Int16Array numbers => Numbers(numbers, packer),
        Int32Array numbers => Numbers(numbers, packer),
        Int64Array numbers => Numbers(numbers, packer),
        UInt8Array numbers => Numbers(numbers, packer),
        UInt16Array numbers => Numbers(numbers, packer),
        UInt32Array numbers => Numbers(numbers, packer),
        UInt64Array numbers => Numbers(numbers, packer),

        FixedSizeBinaryArray numbers when DecimalScale(numbers) is { } scale =>
            row => packer.FixedPoint(new BigInteger(numbers.GetBytes(row)), scale),
        FixedSizeBinaryArray ids when extension == "arrow.uuid" =>
            row => packer.Text(new Guid(ids.GetBytes(row), bigEndian: true).ToString()),
        FixedSizeBinaryArray texts => row => packer.Bytes(texts.GetBytes(row)),
        BinaryArray texts => row => packer.Bytes(texts.GetBytes(row)),
        LargeBinaryArray texts => row => packer.Bytes(texts.GetBytes(row)),
        BinaryViewArray texts => row => packer.Bytes(texts.GetBytes(row)),

        DictionaryArray coded => Shared(coded.Dictionary, IndexAt(coded.Indices), packer),
        RunEndEncodedArray runs => Shared(runs.Values, runs.FindPhysicalIndex, packer),
        ExtensionArray extended => CellsOf(extended.Storage, extended.ExtensionType.Name, packer),
        _ => null,
    };

    private static Func<int, Cell> Numbers<T>(PrimitiveArray<T> numbers, TypedPacker packer)
        where T : struct, IEquatable<T>, IUtf8SpanFormattable => row => packer.Number(numbers.Values[row]);

    private static TimeScale UnitOf(IArrowArray array) => ScaleOf(((TimeBasedType)array.Data.DataType).Unit);

    private static int? DecimalScale(FixedSizeBinaryArray array) => array.Data.DataType switch
    {
        Decimal32Type type => type.Scale,
        Decimal64Type type => type.Scale,
        Decimal128Type type => type.Scale,
        Decimal256Type type => type.Scale,
        _ => null,
    };

    private static Func<int, int> IndexAt(IArrowArray indices) => indices switch
    {
        Int8Array array => row => array.Values[row],
        UInt8Array array => row => array.Values[row],
        Int16Array array => row => array.Values[row],
        UInt16Array array => row => array.Values[row],
        Int32Array array => row => array.Values[row],
        UInt32Array array => row => checked((int)array.Values[row]),
        Int64Array array => row => checked((int)array.Values[row]),
        _ => row => checked((int)((UInt64Array)indices).Values[row]),
    };

    /// <summary>A value that several rows share is packed once, but counts towards the limit in each.</summary>
    private static Func<int, Cell>? Shared(IArrowArray values, Func<int, int> indexAt, TypedPacker packer)
    {
        if (CellsOf(values, extension: null, packer) is not { } cellAt)
        {
            return null;
        }

        var packed = new Dictionary<int, (Cell Cell, long Length)>();
        return row =>
        {
            int index = indexAt(row);
            if (packed.TryGetValue(index, out var known))
            {
                packer.Count(known.Length);
                return known.Cell;
            }

            long before = packer.Characters;
            var cell = cellAt(index);
            packed.Add(index, (cell, packer.Characters - before));
            return cell;
        };
    }
}
