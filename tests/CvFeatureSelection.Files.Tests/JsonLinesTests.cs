namespace CvFeatureSelection.Files.Tests;

public class JsonLinesTests : FileTest
{
    [Fact]
    public void Keys_become_columns_in_order_of_appearance_and_keep_their_types()
    {
        var table = Read("""
            {"n": 1.5e1, "code": "042", "ok": true, "home": null, "tags": [1, {"x": 2}]}

            {"code": "1,234", "n": NaN, "home": {"city": "M\u00fcnster \"NaN\""}, "ok": false}
            {"late": -2, "n": null}
            """);

        table.ColumnNames.Should().Equal("n", "code", "ok", "home.city", "late");
        Cells(table["n"]).Should().Equal(15.0, null, null);
        Cells(table["code"]).Should().Equal("042", "1,234", null);
        Cells(table["ok"]).Should().Equal(true, false, null);
        Cells(table["home.city"]).Should().Equal([null, "Münster \"NaN\"", null]);
        Cells(table["late"]).Should().Equal([null, null, -2.0]);
        Notes.Should().ContainSingle().Which.Should().EndWith("left out: 'tags'.");
    }

    [Theory]
    [InlineData("{\"a\":1}\n{\"a\":2\n", "line 2 is not one whole JSON object")]
    [InlineData("// made by a script\n{\"a\":1}\n", "line 1 is not one whole JSON object")]
    [InlineData("{\"a\":1} {\"a\":2}\n", "line 1 is not one whole JSON object: see its byte 9")]
    [InlineData("{\n  \"a\": 1\n}\n", "line 1 is not one whole JSON object*orient='records', lines=True")]
    [InlineData("[\n  {\n    \"a\": 1\n  }\n]\n", "line 1 is JSON, but no object")]
    [InlineData("{\"a\":{\"0\":1,\"1\":2},\"b\":{\"0\":3,\"1\":4}}", "is JSON, but not JSON Lines")]
    [InlineData("[1.5, 2, null]\n[3, 4, true]\n", "line 1 is JSON, but no object")]
    [InlineData("[\"a\", \"b\"]\n[3, 4]\n", "line 1 is JSON, but no object")]
    [InlineData("{\"a\":1}\n{\"a\":1,\"a\":2}\n", "line 2 has the key 'a' twice")]
    [InlineData("{\"a\":\"\\ud800\"}\n", "line 1 has an escape that stands for half a character")]
    [InlineData("{\"a\":[1]}\n{\"a\":[2]}\n", "only keys with lists: 'a'")]
    public void Other_json_is_refused_with_the_line(string text, string message) => ShouldRefuse(text, message);
}
