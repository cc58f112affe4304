using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace CvFeatureSelection.Files;

/// <summary>A cell as a sheet's XML has it.</summary>
/// <param name="Row">Its row, from 0.</param>
/// <param name="Column">Its column, from 0.</param>
/// <param name="Type">Its attribute t: d for a date in ISO 8601, str for a formula's text, and so on.</param>
/// <param name="HasFormula">Whether it is computed.</param>
/// <param name="Value">Its value or its inline text.</param>
internal sealed record XmlCell(int Row, int Column, string? Type, bool HasFormula, string Value);

/// <summary>
/// Looks into a sheet of an .xlsx file for what ExcelDataReader hides: which cells are formulas, and the very text of those that it takes
/// for dates, as it does by the machine's culture, zone and day.
/// </summary>
internal sealed class SheetXml(ZipArchive archive, ZipArchiveEntry sheet) : IDisposable
{
    private IEnumerator<XmlCell>? cursor;

    /// <summary>The sheet of this name, or null if the workbook is not of XML.</summary>
    public static SheetXml? Open(ByteSource source, string name)
    {
        if (!source.ReadStart(2).AsSpan().SequenceEqual("PK"u8))
        {
            return null;
        }

        var archive = new ZipArchive(source.OpenSeekable());
        if (Locate(archive, name) is { } sheet && sheet.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase))
        {
            return new(archive, sheet);
        }

        archive.Dispose();
        return null;
    }

    /// <summary>A cell that lies after any that was asked for before, or null if it is not there.</summary>
    public XmlCell? CellAt(int row, int column)
    {
        cursor ??= Cells().GetEnumerator();
        while (cursor.Current is not { } cell || (cell.Row, cell.Column).CompareTo((row, column)) < 0)
        {
            if (!cursor.MoveNext())
            {
                return null;
            }
        }

        return (cursor.Current.Row, cursor.Current.Column) == (row, column) ? cursor.Current : null;
    }

    public IEnumerable<XmlCell> Formulas() => MayHaveFormulas() ? Cells().Where(cell => cell.HasFormula) : [];

    public void Dispose()
    {
        cursor?.Dispose();
        archive.Dispose();
    }

    private static ZipArchiveEntry? Locate(ZipArchive archive, string name)
    {
        ZipArchiveEntry? Entry(string path) => archive.Entries.FirstOrDefault(
            entry => entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase));
        string? Look(string path, string element, string key, string? value, string wanted)
        {
            using var stream = Entry(path)?.Open();
            using var xml = stream is null ? null : XmlReader.Create(stream);
            while (xml?.Read() is true)
            {
                if (xml.LocalName == element && xml.GetAttribute(key) == value && XNode.ReadFrom(xml) is XElement found)
                {
                    return found.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == wanted)?.Value;
                }
            }

            return null;
        }

        return Look("xl/workbook.xml", "sheet", "name", name, "id") is { } id
            && Look("xl/_rels/workbook.xml.rels", "Relationship", "Id", id, "Target") is { } target
            ? Entry(target.StartsWith('/') ? target[1..] : $"xl/{target}")
            : null;
    }

    /// <summary>The column of a place such as AB12, from 0.</summary>
    private static int? ColumnOf(string? place) =>
        place?.TakeWhile(char.IsAsciiLetter).Aggregate(0, (column, letter) => 26 * column + (char.ToUpperInvariant(letter) - 'A' + 1)) - 1;

    /// <summary>Looking for a formula's end tag is many times quicker than parsing.</summary>
    private bool MayHaveFormulas()
    {
        using var stream = sheet.Open();
        byte[] page = new byte[1 + ByteSource.PageBytes];
        for (int count; (count = stream.Read(page.AsSpan(1))) > 0; page[0] = page[count])
        {
            if (page.AsSpan(0, 1 + count).IndexOf("f>"u8) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    private IEnumerable<XmlCell> Cells()
    {
        using var stream = sheet.Open();
        using var xml = XmlReader.Create(stream, new() { CheckCharacters = false });
        int row = -1;
        int column = -1;
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                row = int.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out int number) ? number - 1 : row + 1;
                column = -1;
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = ColumnOf(xml.GetAttribute("r")) ?? column + 1;
                yield return ReadCell(xml, row, column);
            }
        }
    }

    private static XmlCell ReadCell(XmlReader xml, int row, int column)
    {
        string? type = xml.GetAttribute("t");
        bool hasFormula = false;
        string value = "";
        string element = "";
        int depth = xml.Depth;
        for (bool isOpen = !xml.IsEmptyElement; isOpen && xml.Read(); isOpen = xml.Depth > depth)
        {
            element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : element;
            hasFormula |= element == "f";
            value += xml.NodeType == XmlNodeType.Text && element is "v" or "t" ? xml.Value : "";
        }

        return new(row, column, type, hasFormula, value);
    }
}
