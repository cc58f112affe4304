using System.Buffers.Binary;
using System.IO.Compression;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using Parquet;
using Parquet.Schema;

namespace CvFeatureSelection.Files.Tests;

/// <summary>Runs alone, because it counts what the whole process allocates.</summary>
[CollectionDefinition(nameof(PackedFileTests), DisableParallelization = true)]
[Collection(nameof(PackedFileTests))]
public class PackedFileTests : FileTest
{
    private const int Megabyte = 1_000_000;

    private static readonly byte[] Plain = Utf8("a,b\n" + string.Concat(Enumerable.Range(0, 300).Select(i => $"{i},{i * i}\n")));

    [Fact]
    public void Members_of_a_gzip_file_are_joined() =>
        Show(Read([.. Gzip(Plain[..100]), .. Gzip(Plain[100..])])).Should().Equal(Show(Read(Plain)));

    [Fact]
    public void Gzip_file_that_is_cut_short_never_passes_for_a_shorter_table()
    {
        byte[] packed = Gzip(Plain);

        for (int length = 2; length < packed.Length; length += length < packed.Length - 20 ? 37 : 1)
        {
            ShouldRefuse(packed[..length], "cannot be read as gzip");
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(70_000)]
    public void Zeros_after_a_gzip_file_are_padding_but_do_not_mend_one_that_is_cut_short(int zeros)
    {
        Read([.. Gzip(Plain), .. new byte[zeros]]).RowCount.Should().Be(300);
        ShouldRefuse([.. Gzip(Plain)[..^12], .. new byte[zeros]], "cannot be read as gzip");
    }

    [Fact]
    public void Zip_archive_of_another_method_is_named()
    {
        byte[] bytes = Zip(("a.csv", Plain));
        bytes[bytes.AsSpan().LastIndexOf("PK\x01\x02"u8) + 10] = 12;

        ShouldRefuse(bytes, "is a zip archive that is compressed with bzip2");
    }

    [Fact]
    public void Arrow_file_past_a_limit_is_refused_in_little_memory()
    {
        var flags = ArrowData.Batch(("a", ArrowData.WithGap(Int8Type.Default, new sbyte[Megabyte])));
        var texts = ArrowData.Batch(("a", ArrowData.Texts(new string('a', 4 * Megabyte))));

        ShouldRefuseCheaply(flags.ToArrow(CompressionCodecType.Zstd, times: 50), "it comes to 50,000,050 rows");
        ShouldRefuseCheaply(texts.ToArrow(CompressionCodecType.Zstd, asStream: true, times: 130), "is too large once unpacked");
    }

    [Fact]
    public void Dictionary_that_repeats_a_long_text_is_refused_in_little_memory()
    {
        var codes = ArrowData.WithGap(Int32Type.Default, new int[600]);
        var type = new DictionaryType(codes.Data.DataType, StringType.Default, ordered: false);
        var batch = ArrowData.Batch(("a", new Apache.Arrow.DictionaryArray(type, codes, ArrowData.Texts(new string('a', Megabyte)))));

        ShouldRefuseCheaply(batch.ToArrow(), "is too large once unpacked");
        ShouldRefuseCheaply(batch.ToParquet(file => file.DisableStatistics()), "is too large once unpacked");
    }

    [Fact]
    public void Json_lines_past_the_limit_on_cells_are_refused_in_little_memory()
    {
        string keys = string.Join(',', Enumerable.Range(0, 10_000).Select(j => $"\"c{j}\":1"));

        ShouldRefuseCheaply([.. Utf8($"{{{keys}}}\n"), .. Repeat(Utf8("{}\n"), 5000)], "the limit is 50,000,000 cells");
    }

    [Fact]
    public void Zip_archive_must_hold_one_file()
    {
        Read(Zip(("data/", []), ("data/a.csv", Plain), ("__MACOSX/data/._a.csv", [1]))).RowCount.Should().Be(300);
        ShouldRefuse(Zip(("train.csv", Plain), ("test.csv", Plain)), "is a zip archive of 2 files: 'train.csv', 'test.csv'");
        ShouldRefuse(Zip(("mimetype", []), ("content.xml", [])), "is an OpenDocument file");
        ShouldRefuse(Gzip(Gzip(Gzip(Plain))), "is packed several times over");
    }

    [Fact]
    public void Gzip_past_the_limit_on_bytes_is_refused_in_little_memory() =>
        ShouldRefuseCheaply(Repeat(Gzip(new byte[Megabyte]), 2000), "is too large once unpacked: the limit is 500 MB");

    [Fact]
    public void Gzip_past_the_limit_on_cells_is_refused_in_little_memory()
    {
        byte[] header = Gzip(Utf8(string.Join(',', Enumerable.Range(0, 1000).Select(j => $"c{j}")) + "\n"));
        byte[] rows = Gzip(Repeat(Utf8("1" + new string(',', 999) + "\n"), 1000));

        ShouldRefuseCheaply([.. header, .. Repeat(rows, 51)], "the limit is 50,000,000 cells", new() { HeaderLine = 1, Delimiter = ',' });
    }

    [Fact]
    public void Endless_line_is_refused() => ShouldRefuse(Repeat(Gzip(Repeat(Utf8("a"), Megabyte)), 80), "line 1 is longer than 32 MB");

    [Fact]
    public void Workbook_past_the_limit_on_bytes_is_refused_in_little_memory()
    {
        byte[] bytes = new Workbook().Add("S", [["a", "b"], [1, 2]]).ToBytes();
        BinaryPrimitives.WriteInt32LittleEndian(DeclaredLengthOfLastEntry(bytes), 501 * Megabyte);

        ShouldRefuseCheaply(bytes, "is too large once unpacked");
    }

    [Fact]
    public void Entry_gives_no_more_than_it_declares()
    {
        byte[] bytes = Zip(("a.csv", Plain));
        BinaryPrimitives.WriteInt32LittleEndian(DeclaredLengthOfLastEntry(bytes), 12);

        using var content = new ZipArchive(new MemoryStream(bytes)).Entries[0].Open();

        content.ReadAtLeast(new byte[Plain.Length], Plain.Length, throwOnEndOfStream: false).Should().Be(12);
        ShouldRefuse(bytes, "it is damaged");
    }

    [Fact]
    public void Workbook_with_one_far_cell_is_refused_in_little_memory() => ShouldRefuseCheaply(
        new Workbook().AddXml("S", "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row>").ToBytes(), "the limit is 50,000,000 cells");

    [Fact]
    public void Workbook_that_repeats_a_long_text_is_refused_in_little_memory()
    {
        string text = new('a', 1_000_000);

        ShouldRefuseCheaply(
            new Workbook().Add("S", Enumerable.Repeat<object[]>([text, text], 300)).ToBytes(), "is too large once unpacked");
    }

    [Fact]
    public async Task Parquet_past_the_limit_on_cells_is_refused_in_little_memory()
    {
        var field = new DataField<bool>("a");
        using var file = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(field), file))
        {
            bool[] values = new bool[10_000_001];
            for (int g = 0; g < 5; g++)
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<bool>(field, values);
            }
        }

        ShouldRefuseCheaply(file.ToArray(), "the limit is 50,000,000 cells");
    }

    [Fact]
    public void Parquet_page_that_claims_to_be_huge_is_refused_in_little_memory()
    {
        // After PAR1, the first page's header has its type in two bytes, a field's mark, and its unpacked size: here 2³⁰, zigzagged.
        byte[] bytes = ParquetTests.Write(CompressionMethod.Snappy);
        byte[] header = [0x15, 0x00, 0x15, 0x80, 0x80, 0x80, 0x80, 0x08, 0x15, 0xC8, 0x01, 0x00];
        header.CopyTo(bytes, 4);

        ShouldRefuseCheaply(bytes, "is too large once unpacked");
    }

    private static byte[] Repeat(byte[] bytes, int times) => [.. Enumerable.Repeat(bytes, times).SelectMany(copy => copy)];

    private static Span<byte> DeclaredLengthOfLastEntry(byte[] zip) => zip.AsSpan(zip.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24, 4);

    /// <summary>Holding what any of these files unpacks to would take 400 MB or more.</summary>
    private void ShouldRefuseCheaply(byte[] bytes, string message, TableFileOptions options = null)
    {
        long before = GC.GetTotalAllocatedBytes(precise: true);

        ShouldRefuse(bytes, message, options);

        (GC.GetTotalAllocatedBytes(precise: true) - before).Should().BeLessThan(100 * Megabyte);
    }
}
