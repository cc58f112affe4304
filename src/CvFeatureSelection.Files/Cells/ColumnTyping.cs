using System.Globalization;

namespace CvFeatureSelection.Files;

/// <summary>
/// Gives each column of cells its type. Only what the file's format and dialect settle is decided here: units, dates in text and
/// stray words stay text, for a selector to screen.
/// </summary>
internal static class ColumnTyping
{
    /// <param name="table">The cells.</param>
    /// <param name="asText">Columns that will not be used, so that their cells need not make sense.</param>
    public static FeatureTable ToFeatureTable(CellTable table, params IReadOnlyList<CellColumn> asText)
    {
        int[] rows = table.AllRows();
        FeatureColumn Convert(CellColumn column)
        {
            var converted = ToColumn(table, column, rows, asText.Contains(column));
            return column.IsRowIndex ? converted.AsRowIndex() : converted;
        }

        return new(table.Columns.Select(Convert))
        {
            DecimalMark = table.Numbers.IsMarkShown ? table.Numbers.Mark : null,
            FileWarnings = table.Warnings,
        };
    }

    public static FeatureColumn ToColumn(CellTable table, CellColumn column, int[] rows, bool asText = false)
    {
        table.Reading.Cancellation.ThrowIfCancellationRequested();
        bool isDeclaredText = column.IsNominal || column.IsText;
        bool IsOther(string text) => !CellText.IsPlainlyMissing(text) && double.IsNaN(table.Numbers.ValueOf(text));
        if (!isDeclaredText && !column.Has(IsOther))
        {
            double[] values = table.ReadNumbers(column, rows);
            if (!AreLongIds(values, column))
            {
                var numbers = FeatureColumn.WrapNumbers(column.Name, values);
                return asText || !column.Has(PaddedCodes.IsPadded) ? numbers : WithPadding(table, column, rows, numbers);
            }
        }

        var (texts, codes) = column.Encode(rows);
        bool staysText = asText || isDeclaredText;
        if (!staysText && (AsNumbers(table, column, texts, codes) ?? AsTyped(table, column.Name, texts, codes)) is { } typed)
        {
            return typed;
        }

        int blank = Array.IndexOf(texts, "");
        codes.AsSpan().Replace(blank, FeatureColumn.MissingCode);
        return FeatureColumn.WrapText(column.Name, codes, staysText ? texts : WithPlainNumbers(table.Numbers, texts));
    }

    /// <summary>Numbers keep their leading zeros, for whoever reads them as categories. Two paddings of one number show codes.</summary>
    private static FeatureColumn WithPadding(CellTable table, CellColumn column, int[] rows, FeatureColumn numbers)
    {
        var (texts, codes) = column.Encode(rows);
        double[] values = Array.ConvertAll(texts, table.Numbers.ValueOf);
        var spelled = FeatureColumn.WrapText(
            column.Name,
            Array.ConvertAll(codes, code => double.IsNaN(values[code]) ? FeatureColumn.MissingCode : code),
            texts.Select((text, i) => PaddedCodes.IsPadded(text) ? text : FeatureColumn.Spell(values[i])));
        if (PaddedCodes.FindTwins(texts) is not var (shorter, longer))
        {
            return numbers.WithSpelling(spelled);
        }

        var names = table.Reading.Options.Names;
        string finding = $"Column {Phrases.Quote(column.Name)} of {table.Name} has both {shorter} and {longer}";
        bool areCodes = PaddedCodes.IsPadded(shorter);
        table.Reading.Note(areCodes
            ? $"{finding}, so it holds codes. To read it as numbers, pass {names.Numeric}."
            : $"{finding}, which are one number. If they are different codes, pass {names.Categorical}.");
        return areCodes ? spelled : numbers.WithSpelling(spelled);
    }

    /// <summary>Whether the cells are whole numbers, some written out with more digits than a double holds.</summary>
    private static bool AreLongIds(double[] values, CellColumn column)
    {
        int longOne = 0;
        while (longOne < values.Length && !(Math.Abs(values[longOne]) >= Cell.LargestExactInteger))
        {
            longOne++;
        }

        return longOne < values.Length && column[longOne].TrimStart('-').All(char.IsAsciiDigit)
            && Array.TrueForAll(values, value => double.IsNaN(value) || double.IsInteger(value));
    }

    /// <summary>The column as numbers, if only lone groups such as 1,234 stood in the way.</summary>
    private static FeatureColumn? AsNumbers(CellTable table, CellColumn column, string[] texts, int[] codes)
    {
        int doubtful = Array.FindIndex(texts, text => table.Numbers.Read(text, out _) == NumberVerdict.Doubtful);
        var grouping = table.Numbers with { GroupsThousands = true };
        if (doubtful < 0 || !texts.All(text => CellText.IsPlainlyMissing(text) || !double.IsNaN(grouping.ValueOf(text))))
        {
            return null;
        }

        int row = Array.IndexOf(codes, doubtful);
        var names = table.Reading.Options.Names;
        if (!table.Numbers.IsMarkShown)
        {
            throw new InvalidDataException(table.Describe(row, column, table.Numbers.Explain(texts[doubtful], names)));
        }

        double[] values = Array.ConvertAll(texts, grouping.ValueOf);
        table.Reading.Note(
            table.Describe(
                row, column, Invariant($"is read as {values[doubtful]}, going by the decimal mark of the file's other numbers.")));
        return FeatureColumn.WrapNumbers(column.Name, Array.ConvertAll(codes, code => values[code]));
    }

    private static FeatureColumn? AsTyped(CellTable table, string name, string[] texts, int[] codes)
    {
        if (!table.IsTyped)
        {
            return null;
        }

        if (texts.All(text => CellText.IsPlainlyMissing(text) || TypedText.ToBoolean(text) is not null))
        {
            return FeatureColumn.FromBooleans(name, codes.Select(code => TypedText.ToBoolean(texts[code])));
        }

        if (texts.All(text => CellText.IsPlainlyMissing(text) || TypedText.ToDate(text) is not null))
        {
            var dates = Array.ConvertAll(texts, TypedText.ToDate);
            return FeatureColumn.FromDates(name, codes.Select(code => dates[code]));
        }

        return null;
    }

    /// <summary>Numbers with stray words among them leave as text, so they lose the file's decimal commas and grouping here.</summary>
    private static string[] WithPlainNumbers(NumberFormat numbers, string[] texts)
    {
        double[] values = Array.ConvertAll(texts, numbers.ValueOf);
        bool isMostlyNumbers = 2 * values.Count(double.IsFinite) > texts.Length;
        if (!isMostlyNumbers)
        {
            return texts;
        }

        bool IsInDialect(int i) => double.IsFinite(values[i]) && NumberFormat.Point.ValueOf(texts[i]) != values[i];
        return [.. texts.Select((text, i) => IsInDialect(i) ? values[i].ToString(CultureInfo.InvariantCulture) : text)];
    }
}
