using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace CvFeatureSelection.Files.Tests;

/// <summary>Writes the least of an .xlsx file that holds numbers, shared texts and cells that are given as XML.</summary>
internal sealed class Workbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Package = "http://schemas.openxmlformats.org/package/2006";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private readonly List<(string Name, string Rows)> sheets = [];
    private readonly List<string> texts = [];

    /// <summary>The styles that a cell's attribute s can name.</summary>
    public const int DateStyle = 1, TimeStyle = 2, PercentStyle = 3;

    public bool CountsFrom1904 { get; init; }

    /// <summary>Ranges such as A1:A2, which every sheet has.</summary>
    public string[] Merges { get; init; } = [];

    public Workbook Add(string name, IEnumerable<object[]> rows) => AddXml(
        name,
        string.Concat(rows.Select((row, i) => $"<row r=\"{i + 1}\">{string.Concat(row.Select((cell, j) => Cell(cell, i, j)))}</row>")));

    public Workbook AddXml(string name, string rows)
    {
        sheets.Add((name, rows));
        return this;
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Write(string path, string xml)
            {
                using var entry = archive.CreateEntry(path, CompressionLevel.Fastest).Open();
                entry.Write(Encoding.UTF8.GetBytes(xml));
            }

            static string Link(string id, string type, string target) =>
                $"<Relationship Id=\"{id}\" Type=\"{Relations}/{type}\" Target=\"{target}\"/>";
            static string Links(IEnumerable<string> links) =>
                $"<Relationships xmlns=\"{Package}/relationships\">{string.Concat(links)}</Relationships>";

            Write("[Content_Types].xml", $"<Types xmlns=\"{Package}/content-types\"/>");
            Write("_rels/.rels", Links([Link("w", "officeDocument", "xl/workbook.xml")]));
            string styles = Link("f", "styles", "styles.xml");
            var sheetLinks = sheets.Select((_, k) => Link($"s{k}", "worksheet", $"worksheets/sheet{k}.xml"));
            Write("xl/_rels/workbook.xml.rels", Links([.. sheetLinks, Link("t", "sharedStrings", "sharedStrings.xml"), styles]));
            int[] builtInFormats = [0, 22, 21, 9];
            var formats = builtInFormats.Select(id => $"<xf numFmtId=\"{id}\" applyNumberFormat=\"1\"/>");
            Write("xl/styles.xml", $"<styleSheet xmlns=\"{Main}\"><cellXfs>{string.Concat(formats)}</cellXfs></styleSheet>");
            var names = sheets.Select((sheet, k) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{k + 1}\" r:id=\"s{k}\"/>");
            Write(
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Relations}\"><workbookPr date1904=\"{(CountsFrom1904 ? 1 : 0)}\"/>"
                + $"<sheets>{string.Concat(names)}</sheets></workbook>");
            var shared = texts.Select(text => $"<si><t>{SecurityElement.Escape(text)}</t></si>");
            Write("xl/sharedStrings.xml", $"<sst xmlns=\"{Main}\">{string.Concat(shared)}</sst>");
            foreach (var (k, sheet) in sheets.Index())
            {
                string merges = string.Concat(Merges.Select(range => $"<mergeCell ref=\"{range}\"/>"));
                Write(
                    $"xl/worksheets/sheet{k}.xml",
                    $"<worksheet xmlns=\"{Main}\"><sheetData>{sheet.Rows}</sheetData><mergeCells>{merges}</mergeCells></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private string Cell(object value, int row, int column)
    {
        string place = $"{(char)('A' + column)}{row + 1}";
        if (value is Raw raw)
        {
            return $"<c r=\"{place}\" t=\"{raw.Type}\" s=\"{raw.Style}\">{raw.Content}</c>";
        }

        if (value is not string text)
        {
            return value is null ? "" : $"<c r=\"{place}\"><v>{Convert.ToString(value, CultureInfo.InvariantCulture)}</v></c>";
        }

        if (!texts.Contains(text))
        {
            texts.Add(text);
        }

        return $"<c r=\"{place}\" t=\"s\"><v>{texts.IndexOf(text)}</v></c>";
    }

    public sealed record Raw(string Content, string Type = "n", int Style = 0);
}
