using System.Text;

namespace CvFeatureSelection.Tool.Tests;

public class FileFormatTests : CommandTest
{
    private static readonly string Semicolons = Clean.Replace(',', ';').Replace('.', ',');

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["tabs"] = Clean.Replace(',', '\t'),
        ["pipes"] = Clean.Replace(',', '|'),
        ["aligned spaces"] = Cells((cell, _, _) => cell.PadLeft(12), ' '),
        ["semicolons and points"] = Clean.Replace(',', ';'),
        ["semicolons and decimal commas"] = Semicolons,
        ["tabs and decimal commas"] = Semicolons.Replace(';', '\t'),
        ["quoted decimal commas"] = Cells((cell, _, _) => $"\"{cell.Replace('.', ',')}\""),
        ["sep line"] = "sep=;\r\n" + Semicolons,
        ["quoted sep line"] = "\"sep=^\"\n" + Clean.Replace(',', '^'),
        ["quotes among spaces"] = Cells((cell, _, _) => $" \"{cell} \" "),
        ["no-break spaces"] = Cells((cell, _, _) => $"\u00A0{cell}\u202F"),
        ["Unicode minus"] = Clean.Replace('-', '\u2212'),
        ["CRLF"] = Clean.Replace("\n", "\r\n"),
        ["CR"] = Clean.Replace('\n', '\r'),
        ["no last line end"] = Clean.TrimEnd(),
        ["Ctrl-Z"] = Clean + "\x1A",
        ["blank rows"] = "\n" + Lines((text, line) => text + (line % 3 == 0 ? "\n\n,,,,,,,,,\n  " : "")),
        ["title"] = "Trial 7, \"second\" run\nExported 12:30\n\n" + Clean,
        ["padded title"] = "Trial 7;;;;;;;;;\nBy:;lab;;;;;;;;\n;;;;;;;;;\n" + Semicolons,
        ["unnamed index"] = WithColumn("", row => $"{row}"),
        ["index read back by pandas"] = WithColumn("Unnamed: 0", row => $"{row}"),
        ["trailing delimiters"] = Lines((text, line) => text + (line == 1 ? ",," : ",")),
        ["empty first column"] = WithColumn("", _ => ""),
        ["names in capitals"] = Lines((text, line) => line == 1 ? text.ToUpperInvariant() : text),
        ["labels in any case"] =
            Cells((cell, line, j) => line == 1 || j != 8 ? cell : (cell == "1" ? "Yes yes YES" : "no NO No").Split(' ')[line % 3]),
        ["labels in any notation"] =
            Cells((cell, line, j) => line == 1 || j != 8 ? cell : (cell == "1" ? "10 +10 1e1" : "9 9.0 09").Split(' ')[line % 3]),
        ["folds from 1"] = Cells((cell, line, j) => line == 1 || j != 9 ? cell : $"{Number(cell) + 1}"),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void File_as_people_save_it_fits_and_predicts_like_the_clean_one(string form)
    {
        Fit(Forms[form], "--out", PathOf("model.json")).ShouldBeTheOptimum();

        Run("predict", PathOf("model.json"), PathOf("data.csv")).Records.Skip(1).Select(record => Number(record[2]))
            .Should().Equal(Small.X.Select(ReferenceScore), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Encoding_is_detected(int codePage, bool mark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        string path = Save([.. mark ? encoding.Preamble : [], .. encoding.GetBytes(Clean.Replace("x0", "Größe €"))]);

        var outcome = Run("fit", path, "--fold-column", "fold", "--json");

        outcome.ShouldBeTheOptimum();
        outcome.Selected[0].Should().Be("Größe €");
        outcome.Error.Contains("read as windows-1252").Should().Be(codePage == 1252);
    }

    [Fact]
    public void Other_code_page_is_named_by_a_flag()
    {
        string path = Save(CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes(Clean.Replace("x0", "рост")));

        Run("fit", path, "--fold-column", "fold", "--json", "--encoding", "cp1251").Selected[0].Should().Be("рост");
        Run("fit", path, "--encoding", "utf-8").ShouldBeRefused("line 1 is not valid utf-8");
    }

    [Fact]
    public void Stray_byte_does_not_turn_utf8_into_a_code_page() =>
        Run("fit", Save([.. "Größe,label\n1,a\n2,b"u8, 0xE9])).ShouldBeRefused("line 3 is not valid utf-8");

    [Fact]
    public void Name_wrapped_in_its_cell_is_one_line() =>
        Fit(Clean.Replace("x0", "\"mean \r\nsize\"")).Selected[0].Should().Be("mean size");

    [Fact]
    public void Names_match_whatever_their_case_and_the_composition_of_their_accents() =>
        Fit(Clean.Replace("label", "Gro\u0308ße"), "--label", "GRÖSSE").ShouldBeTheOptimum();

    [Theory]
    [InlineData(',', "\"1,234,567.5\"", "\"1,234\"")]
    [InlineData(';', "1.234.567,5", "1.234")]
    [InlineData(';', "1\u202F234\u202F567,5", "1 234")]
    [InlineData(';', "1'234'567.5", "1'234")]
    public void Thousands_are_read_where_the_file_shows_how_it_groups_them(char delimiter, string large, string small)
    {
        var table = TableFile.Read(Save($"a{delimiter}b\n{large}{delimiter}{small}\n"));

        table.Columns.Select(column => column.GetNumber(0)).Should().Equal(1234567.5, 1234);
    }

    [Theory]
    [InlineData("point", "1.234")]
    [InlineData("comma", "1234")]
    public void Doubtful_number_needs_the_decimal_flag(string mark, string meant)
    {
        static string Data(string value) => $"a;label\n{value};1\n2;1\n3;1\n4;0\n5;0\n6;0\n";
        string[] flags = ["--json", "--folds", "3", "--require", "a"];

        Run(["fit", Save(Data("1.234")), .. flags]).ShouldBeRefused("line 2, column 'a': '1.234' could be 1.234 or 1234. Pass --decimal");
        Run(["fit", Save(Data("1.234")), "--decimal", mark, .. flags]).Loss
            .Should().Be(Run(["fit", Save(Data(meant).Replace(';', ',')), .. flags]).Loss);
    }

    [Fact]
    public void File_without_a_header_needs_a_flag()
    {
        string path = Save(Clean[(Clean.IndexOf('\n') + 1)..]);

        Run("fit", path).ShouldBeRefused("line 1 looks like data, not column names*--header-line 0");
        Run("fit", path, "--header-line", "0", "--label", "x8", "--fold-column", "x9", "--json").ShouldBeTheOptimum();
    }

    [Fact]
    public void Header_line_can_be_given() =>
        Fit("\"An open quote\na,b,c,d,e,f,g,h,i,j\n" + Clean, "--header-line", "3").ShouldBeTheOptimum();

    [Fact]
    public void Numbers_can_be_names() => Fit(Clean.Replace("x", "40")).Selected.Should().Equal("400", "402", "404", "407");

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Libsvm_file_fits_like_the_library_on_its_dense_rows(int first)
    {
        double[][] x = [.. Small.X.Select((row, i) => row.Select((value, j) => i == 0 || (i + j) % 4 == 0 ? 0 : value).ToArray())];
        var rows = x.Select((row, i) => $"{Small.Y[i]:+0;-0}"
            + string.Concat(row.Select((value, j) => value == 0 ? "" : FormattableString.Invariant($" {j + first}:{value}"))));
        string path = Save("# made by a test\n" + string.Join(" # remark\r\n", rows), "data.txt");
        var expected = new CvSvmSelector().Fit(x, Small.Y);

        var outcome = Run("fit", path, "--json", "--out", PathOf("model.json"));

        outcome.Loss.Should().Be(expected.CrossValidationLoss);
        outcome.Selected.Should().Equal(expected.SelectedIndices.Select(j => $"f{j + first}"));
        Number(Run("predict", PathOf("model.json"), Save($"{first}:2\n")).Records[1][2])
            .Should().Be(expected.Model.DecisionFunction([2, 0, 0, 0, 0, 0, 0, 0]));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("a,label\n", "has no rows below its header on line 1")]
    [InlineData("a,a,label\n1,2,1\n", "line 1: columns 1 and 2 are both named 'a'")]
    [InlineData("a,b,label\n1,2,1\n\n1,0\n1,2,0\n", "line 4 has 2 cells, but line 1 has 3")]
    [InlineData("a,b,label\n1,2,1\n1,2,5,0\n1,2,0\n", "line 3 has 4 cells, but line 1 has 3")]
    [InlineData("a,b,label\n1,5,2,5,1\n3,5,4,5,0\n", "line 2 has 5 cells, but line 1 has 3")]
    [InlineData("a,b,label\n1,2,1\n1,\"2,0\n1,2,0\n", "line 3: a quoted cell does not end")]
    [InlineData("a,b,label\n\"x\ny\",2,1\nx,2,0\nx,oops,0\n", "line 5, column 'b': 'oops' is not a number")]
    [InlineData("a;label\n1,5;1\n2,5;0\n3.5;1\n", "line 4, column 'a': '3.5' is not a plain number with a decimal comma")]
    [InlineData("a,,label\n1,2,1\n3,4,0\n", "column 'Unnamed: 1' has values but no name")]
    [InlineData("a,Label,LABEL\n1,1,1\n", "'label' could be any of the columns 'Label', 'LABEL'")]
    [InlineData("a,label\n1,1\n2\0,0\n", "line 3 holds a NUL")]
    [InlineData("PK\x03\x04rest", "cannot be read as a workbook")]
    [InlineData("1 1:2 2:3\n0 1:1 2:1\n0 1:2 2\n", "line 3: '2' is not index:value")]
    [InlineData("1 1:2 1:3\n", "line 1 has index 1 twice")]
    [InlineData("1 1:2\n0 1:x\n", "line 2, column 'f1': 'x' is not a number")]
    [InlineData("1 1:2\n0 2000000000:1\n", "is too wide*the limit is 100,000")]
    public void Unreadable_file_is_refused_with_the_cause_and_the_place(string text, string message) =>
        Run("fit", Save(text)).ShouldBeRefused(message);

    [Fact]
    public void File_past_a_limit_is_refused()
    {
        using (var file = File.Create(PathOf("huge.csv")))
        {
            file.SetLength(500_000_001);
        }

        Run("fit", PathOf("huge.csv")).ShouldBeRefused("the limit is 500 MB");
        Run("fit", Save(string.Concat(Enumerable.Repeat("1 10000:1\n", 6000)))).ShouldBeRefused("the limit is 50,000,000 cells");
        Run("fit", Save(string.Join(',', Enumerable.Range(0, 100_100).Select(j => $"c{j}")))).ShouldBeRefused("is too wide");
    }

    [Fact]
    public void Absent_file_is_named()
    {
        Run("fit", PathOf("absent.csv")).ShouldBeRefused("absent.csv does not exist");
        Run("fit", Folder).ShouldBeRefused("is a folder");
    }
}
