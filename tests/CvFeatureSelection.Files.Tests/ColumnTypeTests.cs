using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using ParquetSharp;
using static CvFeatureSelection.Files.Tests.ArrowData;
using TimeUnit = Apache.Arrow.Types.TimeUnit;

namespace CvFeatureSelection.Files.Tests;

/// <summary>Each of Arrow's flat types, in each way that Parquet and Arrow can store it. Each column ends with a missing cell.</summary>
public class ColumnTypeTests : FileTest
{
    private const long Noon = 1_709_985_600;

    private static readonly DateTime NoonDate = new(2024, 3, 9, 12, 0, 0);
    private static readonly string[] Words = ["Münchberg", "Münster", "042", "0042", "1,234", "True", "2024-03-09", "日本", "日本語"];
    private static readonly bool[] Truths = [.. Enumerable.Range(0, 40).Select(i => i % 7 < 3 || i > 25)];

    private static readonly Encoding[] ForTruths = [Encoding.Rle];
    private static readonly Encoding[] ForWholes = [Encoding.DeltaBinaryPacked, Encoding.ByteStreamSplit];
    private static readonly Encoding[] ForFractions = [Encoding.ByteStreamSplit];
    private static readonly Encoding[] ForTexts = [Encoding.DeltaLengthByteArray, Encoding.DeltaByteArray];
    private static readonly Encoding[] ForFixedBytes = [Encoding.DeltaByteArray, Encoding.ByteStreamSplit];

    private static readonly Dictionary<string, (IArrowArray Values, Encoding[] Encodings, object[] Cells)> Types = new()
    {
        ["bool"] = (new BooleanArray.Builder().AppendRange(Truths).AppendNull().Build(), ForTruths, [.. Truths.Cast<object>()]),
        ["int8"] = (WithGap<sbyte>(Int8Type.Default, -128, 127), ForWholes, [-128.0, 127.0]),
        ["uint8"] = (WithGap<byte>(UInt8Type.Default, 0, 255), ForWholes, [0.0, 255.0]),
        ["int16"] = (WithGap<short>(Int16Type.Default, -32768, 7), ForWholes, [-32768.0, 7.0]),
        ["uint16"] = (WithGap<ushort>(UInt16Type.Default, 65535, 7), ForWholes, [65535.0, 7.0]),
        ["int32"] = (WithGap(Int32Type.Default, int.MinValue, int.MaxValue), ForWholes, [-2147483648.0, 2147483647.0]),
        ["uint32"] = (WithGap(UInt32Type.Default, uint.MaxValue, 0u), ForWholes, [4294967295.0, 0.0]),
        ["int64"] = (WithGap(Int64Type.Default, -5_000_000_000, 3), ForWholes, [-5e9, 3.0]),
        ["uint64"] = (WithGap(UInt64Type.Default, ulong.MaxValue, 3ul), ForWholes, ["18446744073709551615", "3"]),
        ["float16"] = (WithGap(HalfFloatType.Default, (Half)10.3046875, Half.NaN), ForFixedBytes, [10.3046875, null]),
        ["float32"] = (WithGap(FloatType.Default, 0.1f, -1e20f), ForFractions, [0.1, -1e20]),
        ["float64"] = (WithGap(DoubleType.Default, 0.1 + 0.2, double.NaN, -1e-300), ForFractions, [0.1 + 0.2, null, -1e-300]),
        ["short decimal"] = (WithGap<Int128>(new Decimal128Type(9, 2), -5, 123_400), ForFixedBytes, [-0.05, 1234.0]),
        ["long decimal"] = (WithGap(new Decimal128Type(38, 30), 865 * (Int128)1e15 * (Int128)1e14, 0), ForFixedBytes, [86.5, 0.0]),
        ["text"] = (Texts([.. Words, null]), ForTexts, [.. Words]),
        ["digits"] = (Texts("1", "1,234", null), ForTexts, ["1", "1,234"]),
        ["dictionary"] = (Coded(1, 0, 1), [], ["Münster", "Münchberg", "Münster"]),
        ["bytes"] = (new BinaryArray.Builder().Append("é"u8).Append([0xFF, 1]).AppendNull().Build(), ForTexts, ["é", "0xff01"]),
        ["date"] = (WithGap(Date32Type.Default, -1, 19_791), ForWholes, [new DateTime(1969, 12, 31), NoonDate.Date]),
        ["moment in ms"] = (WithGap(Moment(TimeUnit.Millisecond, null), Noon * 1000 + 5), ForWholes, [NoonDate.AddMilliseconds(5)]),
        ["moment in µs"] = (WithGap(Moment(TimeUnit.Microsecond, "Asia/Tokyo"), Noon * 1_000_000), ForWholes, [NoonDate]),
        ["moment in ns"] = (WithGap(Moment(TimeUnit.Nanosecond, "UTC"), Noon * 1_000_000_000 + 1000), ForWholes, [NoonDate.AddTicks(10)]),
        ["time in ms"] = (WithGap(new Time32Type(TimeUnit.Millisecond), 70_620_250, 0), ForWholes, ["19:37:00.25", "00:00:00"]),
        ["time in µs"] = (WithGap(new Time64Type(TimeUnit.Microsecond), 70_620_000_000), ForWholes, ["19:37:00"]),
        ["time in ns"] = (WithGap(new Time64Type(TimeUnit.Nanosecond), 70_620_000_000_000), ForWholes, ["19:37:00"]),
        ["duration in s"] = (WithGap(DurationType.Second, -21_600L, 172_800), ForWholes, [-0.25, 2.0]),
        ["duration in ns"] = (WithGap(DurationType.Nanosecond, 21_600_000_000_000), ForWholes, [0.25]),
    };

    public static TheoryData<string> TypeNames => [.. Types.Keys];

    [Theory]
    [MemberData(nameof(TypeNames))]
    public void Native_reader_gives_the_cells_of_every_encoding_and_page_version(string type)
    {
        foreach (var (way, file) in ParquetFiles(type))
        {
            Cells(Read(file)["c"]).Should().Equal(Expected(type), way);
        }
    }

    [Theory]
    [MemberData(nameof(TypeNames))]
    public void Portable_reader_gives_those_cells_or_names_the_column_that_it_cannot_read(string type)
    {
        foreach (var (way, file) in ParquetFiles(type))
        {
            try
            {
                Cells(Read(file, new() { TriesNativeParquet = false })["c"]).Should().Equal(Expected(type), way);
            }
            catch (InvalidDataException refusal)
            {
                refusal.Message.Should().Match("*has a column 'c' (*) that the portable Parquet reader cannot read*", way);
                bool isUsual = way.StartsWith("Plain V1", StringComparison.Ordinal) && type != "float16";
                isUsual.Should().BeFalse(way);
            }
        }
    }

    [Theory]
    [MemberData(nameof(TypeNames))]
    public void Arrow_file_and_stream_give_the_same_cells(string type)
    {
        var batch = Batch(("c", Types[type].Values));
        foreach (var codec in new CompressionCodecType?[] { null, CompressionCodecType.Lz4Frame, CompressionCodecType.Zstd })
        {
            Cells(Read(batch.ToArrow(codec, times: 2))["c"]).Should().Equal(Expected(type));
            Cells(Read(batch.ToArrow(codec, asStream: true, times: 2))["c"]).Should().Equal(Expected(type));
        }
    }

    private static TimestampType Moment(TimeUnit unit, string zone) => new(unit, zone);

    private static DictionaryArray Coded(params int[] codes) =>
        new(new(Int32Type.Default, StringType.Default, ordered: false), WithGap(Int32Type.Default, codes), Texts(Words));

    /// <summary>Each file has its column twice over.</summary>
    private static object[] Expected(string type) => [.. Types[type].Cells, null, .. Types[type].Cells, null];

    private static IEnumerable<(string Way, byte[] File)> ParquetFiles(string type)
    {
        Compression[] codecs =
            [Compression.Uncompressed, Compression.Snappy, Compression.Gzip, Compression.Zstd, Compression.Brotli, Compression.Lz4];
        int turn = type.Length;
        foreach (var encoding in (Encoding[])[Encoding.Plain, Encoding.RleDictionary, .. Types[type].Encodings])
        {
            foreach (var version in Enum.GetValues<ParquetDataPageVersion>())
            {
                var codec = codecs[turn++ % codecs.Length];
                void Choose(WriterPropertiesBuilder file) =>
                    (encoding == Encoding.RleDictionary ? file : file.DisableDictionary().Encoding(encoding))
                    .DataPageVersion(version).Compression(codec);
                yield return ($"{encoding} {version} {codec}", Batch(("c", Types[type].Values)).ToParquet(Choose, times: 2));
            }
        }
    }
}
