using System.Runtime.InteropServices;
using System.Text;

namespace CvFeatureSelection.Files.Tests;

public class NumpyTests : FileTest
{
    internal static byte[] Npy(string description, string shape, byte[] data, bool byColumn = false)
    {
        byte[] header = Encoding.Latin1.GetBytes($"{{'descr': {description}, 'fortran_order': {byColumn}, 'shape': {shape}, }}   \n");
        return [0x93, .. "NUMPY"u8, 1, 0, .. BitConverter.GetBytes((ushort)header.Length), .. header, .. data];
    }

    internal static byte[] Raw<T>(params T[] values)
        where T : struct => MemoryMarshal.AsBytes<T>(values).ToArray();

    [Fact]
    public void Matrix_is_read_in_either_order_and_also_packed()
    {
        byte[] data = Raw(1, 2.5, 3, double.NaN, 5, 6);

        Show(Read(Npy("'<f8'", "(2, 3)", data))).Should().Equal("x0|x1|x2", "1|2.5|3", "|5|6");
        Show(Read(Npy("'<f8'", "(2, 3)", data, byColumn: true))).Should().Equal("x0|x1|x2", "1|3|5", "2.5||6");
        Show(Read(Zip(("arr_0.npy", Npy("'<f8'", "(1, 1)", Raw(7.0)))))).Should().Equal("x0", "7");
    }

    [Theory]
    [InlineData("|b1", "01", "True")]
    [InlineData("|i1", "FE", "-2")]
    [InlineData("<u2", "FEFF", "65534")]
    [InlineData(">i4", "FFFFFFFE", "-2")]
    [InlineData("<f2", "003E", "1.5")]
    [InlineData(">f4", "3DCCCCCD", "0.1")]
    [InlineData("|S4", "30343200", "042")]
    [InlineData("<U2", "FC00000000000000", "ü")]
    [InlineData(">U1", "000000FC", "ü")]
    [InlineData("<M8[D]", "0200000000000000", "1970-01-03")]
    [InlineData("<M8[M]", "0E00000000000000", "1971-03-01")]
    [InlineData("<M8[ns]", "0000000000000080", null)]
    [InlineData("<m8[h]", "0600000000000000", "0.25")]
    public void Value_is_read_by_its_type(string type, string hex, string? expected) =>
        Read(Npy($"'{type}'", "(1,)", Convert.FromHexString(hex)))["x0"].GetText(0).Should().Be(expected);

    [Fact]
    public void Records_have_their_names_and_lose_their_padding() =>
        Show(Read(Npy("[('Größe', '|u1'), ('', '|V1'), (\"it's\", '<i2')]", "(2,)", [1, 0, 2, 0, 3, 0, 4, 0])))
            .Should().Equal("Größe|it's", "1|2", "3|4");

    [Theory]
    [InlineData("'|O'", "(2,)", "holds Python objects")]
    [InlineData("'<c16'", "(1,)", "has the type '<c16', which is not read")]
    [InlineData("'<f8'", "(1, 1, 2)", "is an array of the shape (1, 1, 2)")]
    [InlineData("'<f8'", "(3,)", "it is cut short")]
    [InlineData("'<f8'", "(1,)", "has more bytes than its array")]
    [InlineData("'<f8'", "(0, 2)", "is empty")]
    [InlineData("'<f8'", "(6000000, 10)", "the limit is 50,000,000 cells")]
    [InlineData("[('a', '<f8', (2,))]", "(1,)", "has records with arrays or records within them")]
    public void Array_that_is_no_table_is_refused(string type, string shape, string message) =>
        ShouldRefuse(Npy(type, shape, new byte[16]), message);
}
