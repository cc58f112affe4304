using System.Globalization;
using System.Text;

namespace CvFeatureSelection.Files.Tests;

public class CellTests
{
    [Fact]
    public void Plain_decimal_gives_back_its_spelling_and_the_double_that_the_runtime_parses()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300_000; trial++)
        {
            // Half of the digits are beyond 2⁵³, where one division is not enough.
            long digits = trial % 2 == 0 ? random.NextInt64(1L << random.Next(1, 54)) : random.NextInt64(1L << 53, 1L << 57);
            int decimals = random.Next(22);
            string padded = digits.ToString(CultureInfo.InvariantCulture).PadLeft(decimals + 1, '0');
            ShouldPackExactly((trial % 3 == 0 ? "-" : "") + (decimals == 0 ? padded : padded.Insert(padded.Length - decimals, ".")));
        }
    }

    [Theory]
    [InlineData("9007199254740993")]
    [InlineData("9007199254740995")]
    [InlineData("9007199254740993.0")]
    [InlineData("4503599627370496.5")]
    [InlineData("4503599627370497.5")]
    [InlineData("-0.0")]
    public void Tie_goes_to_the_even_double(string text) => ShouldPackExactly(text);

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    [InlineData(".")]
    [InlineData("007")]
    [InlineData("+1")]
    [InlineData(".5")]
    [InlineData("5.")]
    [InlineData("1.2.3")]
    [InlineData("1e5")]
    [InlineData("1,5")]
    [InlineData("144115188075855872")]
    [InlineData("18446744073709551617")]
    [InlineData("0.0000000000000000000001")]
    public void Spelling_that_could_not_be_given_back_is_not_packed(string text) =>
        Cell.TryPack(Encoding.UTF8.GetBytes(text), (byte)'.', out _).Should().BeFalse();

    [Fact]
    public void No_byte_but_a_digit_passes_among_decimals_that_are_read_as_one_word()
    {
        for (int decimals = 1; decimals <= 9; decimals++)
        {
            for (int place = 1; place <= decimals; place++)
            {
                byte[] text = Encoding.UTF8.GetBytes("123456." + new string('9', decimals));
                var packed = Enumerable.Range(0, 256).Where(letter =>
                {
                    text[^place] = (byte)letter;
                    return Cell.TryPack(text, (byte)'.', out _);
                });

                packed.Should().Equal(Enumerable.Range('0', 10));
            }
        }
    }

    private static void ShouldPackExactly(string text)
    {
        Assert.True(Cell.TryPack(Encoding.UTF8.GetBytes(text), (byte)'.', out var cell), text);
        Assert.Equal(text, cell.Spell('.'));
        double expected = double.Parse(text, CultureInfo.InvariantCulture);
        Assert.True(BitConverter.DoubleToInt64Bits(expected) == BitConverter.DoubleToInt64Bits(cell.Value), text);
    }
}
