using System.Text;
using Parquet;

namespace CvFeatureSelection.Files.Tests;

/// <summary>Whatever is done to a file, the only outcomes are a table and an error that names the file.</summary>
public class FileFuzzing : FileTest
{
    [Theory]
    [InlineData("Title\nid,\"a, b\",c\n1,\"x \"\"y\"\"\n z\",-2.5\n2,é,NA\n3,,\"1,234.5\"\n")]
    [InlineData("sep=;\r\na;b\r\n1,5;1.234\r\n2;3\r\n")]
    [InlineData("\"x\" \"y\"\n\"1\" 0.5 \"a b\"\n\"2\" 2 \"\"\n")]
    [InlineData("# a b\n1 2\n3 4\n")]
    [InlineData("a\n1,5\n")]
    [InlineData("+1 qid:3 1:0.5 7:-2 # remark\n-1 2:1e3\n0\n")]
    [InlineData("%\n@relation r\n@attribute x real\n@attribute 'c d' {a,'b\\'c'}\n@attribute d date 'yyyy-MM'\n"
        + "@data\n1,a,2024-03\n{0 2, 1 ?}\n")]
    [InlineData("{\"a\":1.5,\"b\":{\"c\":\"\\u00e9\",\"d\":[1,{}]},\"e\":true}\n{\"a\":NaN,\"b\":null}\n")]
    [InlineData("!Series_x\n!Sample_characteristics_ch1\t\"k: a\"\tb\n!series_matrix_table_begin\nI\tS\tT\ng\t1\t2\n"
        + "!series_matrix_table_end\n")]
    [InlineData("id,G,,label\n,a,b,\n,mg,%,\nP,1,02,0\nQ,2,002,1\nR,4,5,1\nTotal,7,9,2\n")]
    [InlineData("index,a,label\nAll,15,2\n1,1,0\n2,2,1\nA total,3,1\n3,4,1\n4,8,0\nB total,12,1\n")]
    [InlineData("gene,S1,S2,S3\nlabel,a,b,a\nG1,1,2,3\nG2,4,5,6\n")]
    public void Damaged_text_is_a_table_or_a_clear_error(string text)
    {
        byte[] Encode(Random random) => (random.Next(10) == 0 ? Encoding.Unicode : Encoding.UTF8).GetBytes(text);

        Hunt(Mutator.Trials(1000), random => Mutator.Mutate(Encode(random), random));
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("zip")]
    [InlineData("visits.xlsx")]
    [InlineData("visits.xls")]
    [InlineData("parquet")]
    [InlineData("portable parquet")]
    [InlineData("arrow")]
    [InlineData("npy")]
    public void Damaged_binary_file_is_a_table_or_a_clear_error(string kind)
    {
        byte[] file = kind switch
        {
            "gzip" => Gzip(Utf8("a,b\n1,2\n")),
            "zip" => Zip(("a.csv", Utf8("a,b\n1,2\n"))),
            "parquet" or "portable parquet" => ParquetTests.Write(CompressionMethod.Snappy),
            "arrow" => ArrowData.Batch(("a", ArrowData.Numbers(1, 2)), ("b", ArrowData.Texts("x", null))).ToArrow(),
            "npy" => NumpyTests.Npy("[('a', '<M8[M]'), ('b', '<U2')]", "(4,)", NumpyTests.Raw<long>(1, 65, 2, 66, 3, 67, 4, 68)),
            _ => Sample(kind),
        };

        Hunt(Mutator.Trials(150), random => Mutator.Overwrite(file, random), isNative: kind != "portable parquet");
    }

    private void Hunt(int trials, Func<Random, byte[]> damage, bool isNative = true)
    {
        int refused = 0;
        for (int seed = 0; seed < trials; seed++)
        {
            byte[] bytes = damage(new Random(seed));
            try
            {
                var options = new TableFileOptions { KnownColumns = seed % 2 == 0 ? null : ["label"], TriesNativeParquet = isNative };
                Assert.True(Read(bytes, options).RowCount > 0);
            }
            catch (InvalidDataException error) when (error.Message.StartsWith("The stream", StringComparison.Ordinal))
            {
                refused++;
            }
            catch (Exception error)
            {
                throw new InvalidOperationException(
                    $"Seed {seed}: {Encoding.UTF8.GetString(bytes.AsSpan(0, Math.Min(bytes.Length, 200)))}", error);
            }
        }

        refused.Should().BeInRange(1, trials - 1, "the damage should reach both outcomes");
    }
}
