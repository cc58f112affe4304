using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace CvFeatureSelection.Files.Tests;

/// <summary>Writes the least of an .xlsx file that holds numbers and shared texts.</summary>
internal sealed class Workbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Package = "http://schemas.openxmlformats.org/package/2006";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private readonly List<(string Name, string Rows)> sheets = [];
    private readonly List<string> texts = [];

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
            var sheetLinks = sheets.Select((_, k) => Link($"s{k}", "worksheet", $"worksheets/sheet{k}.xml"));
            Write("xl/_rels/workbook.xml.rels", Links([.. sheetLinks, Link("t", "sharedStrings", "sharedStrings.xml")]));
            var names = sheets.Select((sheet, k) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{k + 1}\" r:id=\"s{k}\"/>");
            Write(
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Relations}\"><sheets>{string.Concat(names)}</sheets></workbook>");
            var shared = texts.Select(text => $"<si><t>{SecurityElement.Escape(text)}</t></si>");
            Write("xl/sharedStrings.xml", $"<sst xmlns=\"{Main}\">{string.Concat(shared)}</sst>");
            foreach (var (k, sheet) in sheets.Index())
            {
                Write($"xl/worksheets/sheet{k}.xml", $"<worksheet xmlns=\"{Main}\"><sheetData>{sheet.Rows}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private string Cell(object value, int row, int column)
    {
        string place = $"{(char)('A' + column)}{row + 1}";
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
}
