using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Scalars;
using Apache.Arrow.Types;
using ParquetSharp.Schema;
using static CvFeatureSelection.Files.Tests.ArrowData;

namespace CvFeatureSelection.Files.Tests;

public sealed class ColumnarTests : FileTest, IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("parts").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Theory]
    [InlineData("native")]
    [InlineData("portable")]
    [InlineData("feather")]
    public void Index_that_pandas_names_is_marked(string way)
    {
        var batch = Batch(("a", Numbers(1, 2)), ("patient", Numbers(7, 3)))
            .WithMetadata("pandas", """{"index_columns": ["patient", {"kind": "range"}]}""");

        var table = Read(way == "feather" ? batch.ToArrow() : batch.ToParquet(), new() { TriesNativeParquet = way == "native" });

        table.Columns.Select(column => column.IsRowIndex).Should().Equal(false, true);
    }

    [Fact]
    public void Transposed_table_of_pandas_takes_its_names_from_the_index_or_else_from_its_first_text()
    {
        var (genes, first, second) = (Texts("G1", "label"), ("S1", Numbers(1.5, 0)), ("S2", Numbers(2.5, 1)));
        var options = new TableFileOptions { KnownColumns = ["label"] };

        var indexed = Read(Batch(first, second, ("__index_level_0__", genes)).ToParquet(), options);
        var filtered = Read(Batch(("gene", genes), first, second, ("__index_level_0__", Numbers(7, 3))).ToParquet(), options);

        Show(indexed).Should().Equal("Unnamed: 0|G1|label", "S1|1.5|0", "S2|2.5|1");
        Show(filtered).Should().Equal("gene|G1|label", "S1|1.5|0", "S2|2.5|1");
    }

    [Fact]
    public void Struct_is_flattened_with_its_own_gaps_and_a_list_is_left_out()
    {
        var second = new ArrowBuffer.BitmapBuilder().Append(false).Append(true).Build();
        var home = new StructArray(new StructType([new Field("floor", DoubleType.Default, true)]), 2, [Numbers(1, 2)], second, 1);
        var tags = new ListArray.Builder(Int32Type.Default).Append().Append().Build();
        var batch = Batch(("tags", tags), ("home", home), ("a", Numbers(5, 6)));

        Show(Read(batch.ToArrow())).Should().Equal("home.floor|a", "|5", "2|6");
        Show(Read(batch.ToParquet())).Should().Equal("home.floor|a", "|5", "2|6");
        Notes.Should().HaveCount(2).And.AllSatisfy(note => note.Should().EndWith("left out: 'tags'."));
        ShouldRefuse(Batch(("tags", tags)).ToParquet(), "only columns of lists or maps: 'tags'");
    }

    [Fact]
    public void Repeated_name_is_told_apart_or_refused()
    {
        byte[] file = Batch(("a", Numbers(1)), ("a", Numbers(2))).ToParquet();

        Show(Read(file)).Should().Equal("a|a (column 2)", "1|2");
        ShouldRefuse(file, "a second column 'a' that the portable Parquet reader cannot read", new() { TriesNativeParquet = false });
    }

    [Fact]
    public void Interval_is_a_number_of_days()
    {
        using var file = new MemoryStream();
        using var type = ParquetSharp.LogicalType.Interval();
        using var node = new PrimitiveNode("c", ParquetSharp.Repetition.Required, type, ParquetSharp.PhysicalType.FixedLenByteArray, 12);
        using var schema = new GroupNode("schema", ParquetSharp.Repetition.Required, [node]);
        using var properties = ParquetSharp.WriterProperties.GetDefaultWriterProperties();
        int[] monthsDaysAndMilliseconds = GC.AllocateArray<int>(3, pinned: true);
        ((int[])[1, 2, 21_600_000]).CopyTo(monthsDaysAndMilliseconds, 0);
        using (var writer = new ParquetSharp.ParquetFileWriter(file, schema, properties, leaveOpen: true))
        {
            using var group = writer.AppendRowGroup();
            using var column = (ParquetSharp.ColumnWriter<ParquetSharp.FixedLenByteArray>)group.NextColumn();
            column.WriteBatch([new(Marshal.UnsafeAddrOfPinnedArrayElement(monthsDaysAndMilliseconds, 0))]);
            GC.KeepAlive(monthsDaysAndMilliseconds);
        }

        var ofArrow = WithGap(IntervalType.MonthDayNanosecond, new MonthDayNanosecondInterval(1, 2, 21_600_000_000_000));

        Read(file.ToArray())["c"][0].Should().Be(32.25);
        Read(Batch(("c", ofArrow)).ToArrow())["c"][0].Should().Be(32.25);
    }

    [Fact]
    public void Date_beyond_the_calendar_is_missing_with_a_note()
    {
        Cells(Read(Batch(("day", WithGap(Date32Type.Default, 0, 100_000_000))).ToParquet())["day"])
            .Should().Equal(DateTime.UnixEpoch, null, null);
        Notes.Should().ContainSingle().Which.Should().EndWith("has 1 such date.");
    }

    [Fact]
    public void Page_that_fails_its_checksum_is_refused()
    {
        byte[] file = Batch(("a", Texts("north", "south", "west"))).ToParquet(choice => choice.EnablePageChecksum().DisableStatistics());
        file[file.AsSpan().IndexOf("south"u8)] = (byte)'m';

        ShouldRefuse(file, "cannot be read as Parquet: it is damaged");
    }

    [Fact]
    public void Arrow_file_that_is_cut_short_is_refused()
    {
        var batch = Batch(("a", Numbers(1, 2, 3, 4)));

        ShouldRefuse(batch.ToArrow()[..^12], "cannot be read as Arrow or Feather");
        ShouldRefuse(batch.ToArrow(asStream: true)[..^12], "cannot be read as Arrow or Feather");
        ShouldRefuse([.. "FEA1\0\0\0\0"u8], "is in the first version of Feather");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Folder_is_one_table_in_the_order_of_its_parts_with_the_columns_of_its_partitions(bool isNative)
    {
        Save("city=M%C3%BCnster/part-10.parquet", Batch(("b", Numbers(6)), ("a", Numbers(5))).ToParquet());
        Save("city=M%C3%BCnster/part-2", Batch(("a", Numbers(1, 3)), ("b", Numbers(2, 4))).ToParquet());
        Save("city=__HIVE_DEFAULT_PARTITION__/part-0.parquet", Batch(("a", Numbers(7)), ("b", Numbers(8))).ToParquet());
        Save("_temporary/part-0.parquet", [1]);
        Save(".part-2.crc", [1]);
        Save("_SUCCESS", []);
        Save("README", [1]);

        var table = TableFile.Read(folder + "/", new() { OnNote = Notes.Add, TriesNativeParquet = isNative });

        Show(table).Should().Equal("a|b|city", "1|2|Münster", "3|4|Münster", "5|6|Münster", "7|8|");
        Notes.Should().ContainSingle().Which.Should().Match("Read 3 Parquet parts*Skipped what is not Parquet: 'README'.");
    }

    [Theory]
    [InlineData("b.parquet", true, "*b.parquet has other columns than the parts before it: 'a', 'z'*")]
    [InlineData("b.parquet", false, "*b.parquet cannot be read as Parquet*")]
    [InlineData("_delta_log/0.json", false, "*is a table of Delta Lake*")]
    public void Folder_that_is_no_plain_table_is_refused(string name, bool isSound, string message)
    {
        Save("a.parquet", Batch(("a", Numbers(1))).ToParquet());
        Save(name, isSound ? Batch(("z", Numbers(1))).ToParquet() : []);

        FluentActions.Invoking(() => TableFile.Read(folder)).Should().Throw<InvalidDataException>().WithMessage(message);
    }

    private void Save(string name, byte[] content)
    {
        string path = Path.Combine(folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllBytes(path, content);
    }
}
