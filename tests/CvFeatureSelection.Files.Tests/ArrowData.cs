using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using ParquetSharp;
using ParquetSharp.Arrow;

namespace CvFeatureSelection.Files.Tests;

/// <summary>Makes Arrow's arrays from their raw values, and writes them with Arrow's own writers.</summary>
internal static class ArrowData
{
    /// <summary>The values, and then a missing one.</summary>
    public static IArrowArray WithGap<T>(IArrowType type, params T[] values)
        where T : struct
    {
        var present = new ArrowBuffer.BitmapBuilder().AppendRange(values.Select(_ => true)).Append(false).Build();
        var memory = new ArrowBuffer(MemoryMarshal.AsBytes<T>([.. values, default]).ToArray());
        return ArrowArrayFactory.BuildArray(new ArrayData(type, values.Length + 1, nullCount: 1, offset: 0, [present, memory]));
    }

    public static IArrowArray Texts(params string[] values) => new StringArray.Builder().AppendRange(values).Build();

    public static IArrowArray Numbers(params double[] values) => new DoubleArray.Builder().AppendRange(values).Build();

    public static RecordBatch Batch(params (string Name, IArrowArray Values)[] columns) => new(
        new Schema(columns.Select(column => new Field(column.Name, column.Values.Data.DataType, nullable: true)), null),
        columns.Select(column => column.Values),
        columns[0].Values.Length);

    public static RecordBatch WithMetadata(this RecordBatch batch, string key, string value) =>
        new(new Schema(batch.Schema.FieldsList, [KeyValuePair.Create(key, value)]), batch.Arrays, batch.Length);

    /// <summary>A file with one row group for each time that the batch is repeated.</summary>
    public static byte[] ToParquet(this RecordBatch batch, Action<WriterPropertiesBuilder> choose = null, int times = 1)
    {
        using var builder = new WriterPropertiesBuilder();
        choose?.Invoke(builder);
        using var properties = builder.Build();
        using var arrowBuilder = new ArrowWriterPropertiesBuilder();
        using var arrowProperties = arrowBuilder.StoreSchema().Build();
        using var file = new MemoryStream();
        using (var writer = new FileWriter(file, batch.Schema, properties, arrowProperties, leaveOpen: true))
        {
            for (int k = 0; k < times; k++)
            {
                // The writer takes the batch's memory over.
                writer.WriteRecordBatch(batch.Clone(), chunkSize: batch.Length);
            }

            writer.Close();
        }

        return file.ToArray();
    }

    public static byte[] ToArrow(this RecordBatch batch, CompressionCodecType? codec = null, bool asStream = false, int times = 1)
    {
        var options = new IpcOptions { CompressionCodec = codec, CompressionCodecFactory = new CompressionCodecFactory() };
        using var file = new MemoryStream();
        using (var writer = asStream
            ? new ArrowStreamWriter(file, batch.Schema, leaveOpen: true, options)
            : new ArrowFileWriter(file, batch.Schema, leaveOpen: true, options))
        {
            for (int k = 0; k < times; k++)
            {
                writer.WriteRecordBatch(batch);
            }

            writer.WriteEnd();
        }

        return file.ToArray();
    }
}
