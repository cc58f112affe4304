using Parquet;
using Parquet.Schema;
using Parquet.Serialization;

namespace CvFeatureSelection.Files.Tests;

public class ParquetTests : FileTest
{
    private static readonly Visit[] Visits =
    [
        new() { Id = 1, Weight = 0.1f, Price = 9.99m, Name = "Größe", Paid = true, Day = new(2024, 3, 9), Home = new() { Floor = 3 } },
        new() { Id = 2, Score = -1e-7, Price = 1, Day = new(1999, 1, 2, 3, 4, 5), Tags = [1, 2] },
        new() { Id = 3, Score = 2.5, Weight = float.NaN, Name = "b", Paid = false, Day = new(2000, 1, 1), Home = new() { Floor = -1 } },
    ];

    internal static byte[] Write(CompressionMethod compression)
    {
        using var file = new MemoryStream();
        ParquetSerializer.SerializeAsync(Visits, file, new ParquetOptions { CompressionMethod = compression, RowGroupSize = 2 }).Wait();
        return file.ToArray();
    }

    [Theory]
    [InlineData(CompressionMethod.None)]
    [InlineData(CompressionMethod.Snappy)]
    [InlineData(CompressionMethod.Gzip)]
    [InlineData(CompressionMethod.Zstd)]
    [InlineData(CompressionMethod.Brotli)]
    [InlineData(CompressionMethod.LZ4)]
    public void Flat_columns_keep_their_types_and_gaps_across_row_groups(CompressionMethod compression)
    {
        var table = Read(Write(compression));

        table.ColumnNames.Should().Equal("Id", "Score", "Weight", "Price", "Name", "Paid", "Day", "Home.Floor");
        Cells(table["Id"]).Should().Equal(1.0, 2.0, 3.0);
        Cells(table["Score"]).Should().Equal([null, -1e-7, 2.5]);
        Cells(table["Weight"]).Should().Equal(0.1, 0.0, null);
        Cells(table["Price"]).Should().Equal(9.99, 1.0, 0.0);
        Cells(table["Name"]).Should().Equal(["Größe", null, "b"]);
        Cells(table["Paid"]).Should().Equal(true, null, false);
        Cells(table["Day"]).Should().Equal(Visits.Select(visit => (object)visit.Day));
        Cells(table["Home.Floor"]).Should().Equal(3.0, null, -1.0);
        Notes.Should().ContainSingle().Which.Should().EndWith("lists or maps, which are left out: 'Tags'.");
        Show(Read(Write(compression), new() { TriesNativeParquet = false })).Should().Equal(Show(table));
    }

    [Fact]
    public async Task Index_of_pandas_has_no_name()
    {
        DataField[] fields = [new DataField<double>("a"), new DataField<double>("__index_level_0__")];
        using var file = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file))
        {
            using var group = writer.CreateRowGroup();
            await group.WriteAsync<double>(fields[0], new[] { 0.5, 1.5 });
            await group.WriteAsync<double>(fields[1], new[] { 7.0, 3.0 });
        }

        Show(Read(file.ToArray())).Should().Equal("a|Unnamed: 1", "0.5|7", "1.5|3");
    }

    [Fact]
    public void Files_of_pandas_are_read_and_only_the_plain_one_by_the_portable_reader()
    {
        string[] expected = ["city|paid|Unnamed: 2", "Münchberg|True|7", "Münster|False|3", "Münster|True|5"];
        var portable = new TableFileOptions { TriesNativeParquet = false };

        Show(Read(Sample("encoded.parquet"))).Should().Equal(expected);
        Show(Read(Sample("plain.parquet"), portable)).Should().Equal(expected);
        ShouldRefuse(Sample("encoded.parquet"), "has a column 'city' (*DELTA_BYTE_ARRAY*) that the portable Parquet reader", portable);
    }

    [Fact]
    public void File_that_is_cut_short_is_refused() => ShouldRefuse(Write(CompressionMethod.Snappy)[..^20], "cannot be read as Parquet");

    private sealed class Visit
    {
        public long Id { get; set; }
        public double? Score { get; set; }
        public float Weight { get; set; }
        public decimal Price { get; set; }
        public string Name { get; set; }
        public bool? Paid { get; set; }
        public DateTime Day { get; set; }
        public Address Home { get; set; }
        public List<int> Tags { get; set; }
    }

    private sealed class Address
    {
        public short Floor { get; set; }
    }
}
