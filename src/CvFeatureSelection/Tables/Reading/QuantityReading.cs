using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>A reading whose values lie on a line: numbers or dates.</summary>
internal abstract record QuantityReading : ColumnReading
{
    /// <summary>Words that stood in the training rows for a missing value, such as "unknown". They surprise no one in new rows.</summary>
    public string[] MissingWords { get; init; } = [];

    protected override double StrangeValue => double.NaN;

    public static QuantityReading Read(JsonField field)
    {
        var kind = field["as"];
        QuantityReading reading = kind.Text() switch
        {
            NumberReading.Name => NumberReading.ReadFields(field),
            DateReading.Name => DateReading.ReadFields(field),
            _ => throw kind.Damaged($"must be '{NumberReading.Name}' or '{DateReading.Name}'"),
        };
        return reading with { MissingWords = Array.ConvertAll(field["missingWords"].Items(), word => word.Text()) };
    }

    /// <summary>Most of the cells that have a value must be readable. An infinite number is of the right kind.</summary>
    public override bool IsOtherKind(FeatureColumn column, ReadCells cells) =>
        cells.StrangeRows.Count > column.RowCount - cells.MissingCount
        && !(this is NumberReading && column.Kind == FeatureColumnKind.Number);

    public sealed override void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        WriteFields(json);
        json.WriteTexts("missingWords", MissingWords);
        json.WriteEndObject();
    }

    /// <summary>The value of tidy text, or null.</summary>
    public abstract double? Parse(string text);

    protected abstract void WriteFields(Utf8JsonWriter json);

    protected sealed override double ReadText(string text)
    {
        if (Parse(text) is { } value)
        {
            return value;
        }

        return CellText.IsMissing(text) || MissingWords.Contains(text, StringComparer.OrdinalIgnoreCase) ? double.NaN : Strange;
    }
}

/// <summary>Reads numbers, and text that spells them.</summary>
/// <param name="Unit">The currency or unit that the text may have, or the empty string.</param>
/// <param name="DecimalComma">Whether 1,234 is a little over one.</param>
/// <param name="IsFlag">Whether the training rows held only 0 and 1, so that true and false can stand for them.</param>
internal sealed record NumberReading(string Unit = "", bool DecimalComma = false, bool IsFlag = false) : QuantityReading
{
    public const string Name = "number";

    /// <summary>Numbers that stand for a missing value.</summary>
    public double[] MissingNumbers { get; init; } = [];

    /// <summary>Whether a censored cell, such as &lt;2.5, is read as its limit.</summary>
    public bool ReadsLimits { get; init; }

    public override int LeastVersion => ReadsLimits || MissingNumbers.Length > 0 ? ModelVersions.AutoRecipe : ModelVersions.First;

    public override string Expected => Unit == "" ? "numbers" : $"numbers in '{Unit}'";

    // Beside 1.2K, a bare 900 is not in that unit.
    private bool UnitIsMagnitude => Unit.TrimStart('$', '€', '£') is "k" or "K" or "M" or "B" or "bn";

    /// <summary>A column's reading with the caller's codes for missing.</summary>
    /// <exception cref="ArgumentException">The column does not hold numbers.</exception>
    public static NumberReading Masked(ColumnReading? reading, double[] codes, string column) => reading is NumberReading numbers
        ? numbers with { MissingNumbers = codes }
        : throw new Wording($"Column '{column}' has numbers that stand for missing, but it is not read as numbers. Read it so with ")
            .Then(Cure.NumberTreatment).Then(", or drop those codes.").ToError();

    public static NumberReading ReadFields(JsonField field) =>
        new(field["unit"].Text(), field["decimalComma"].Boolean(), field["takesBooleans"].Boolean())
        {
            MissingNumbers = field.Optional("missingNumbers") is { } codes ? [.. codes.Items().Select(code => code.Number())] : [],
            ReadsLimits = field.Optional("limits")?.Boolean() ?? false,
        };

    public override double? Parse(string text)
    {
        text = ReadsLimits ? LimitText.WithoutSide(text) : text;

        // The other decimal mark is heard only where this one makes no sense.
        if ((NumberText.Parse(text, DecimalComma) ?? NumberText.Parse(text, !DecimalComma)) is { } number)
        {
            bool fits = number.Unit == "" ? !UnitIsMagnitude : NumberText.UnitKey(number.Unit) == NumberText.UnitKey(Unit);
            return fits ? UnlessMissing(number.Value) : null;
        }

        return IsFlag && CellText.ParseBoolean(text) is { } truth ? Convert.ToDouble(truth) : null;
    }

    protected override bool KeepsAsTheyAre(ReadOnlySpan<double> numbers)
    {
        foreach (double number in numbers)
        {
            if (Math.Abs(number) > NumberText.Largest)
            {
                return false;
            }
        }

        return MissingNumbers.Length == 0;
    }

    protected override double[]? ReadTyped(FeatureColumn column) => column.Kind == FeatureColumnKind.Number
        ? Array.ConvertAll(column.Numbers.ToArray(), number => Math.Abs(number) > NumberText.Largest ? Strange : UnlessMissing(number))
        : null;

    protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("as", Name);
        json.WriteString("unit", Unit);
        json.WriteBoolean("decimalComma", DecimalComma);
        json.WriteBoolean("takesBooleans", IsFlag);
        if (LeastVersion > ModelVersions.First)
        {
            json.WritePropertyName("missingNumbers");
            json.WriteNumbers(MissingNumbers);
            json.WriteBoolean("limits", ReadsLimits);
        }
    }

    private double UnlessMissing(double number) => MissingNumbers.AsSpan().Contains(number) ? double.NaN : number;
}

/// <summary>Reads dates and times, and text that spells them, as days since 1970-01-01.</summary>
internal sealed record DateReading(DayOrder Order) : QuantityReading
{
    public const string Name = "date";

    private static readonly string[] OrderNames = ["unknown", "dayFirst", "monthFirst"];

    public override string Expected => "dates";

    public static DateReading ReadFields(JsonField field)
    {
        var order = field["order"];
        int index = Array.IndexOf(OrderNames, order.Text());
        return index >= 0 ? new((DayOrder)index) : throw order.Damaged($"must be one of {CellText.QuoteSome(OrderNames)}");
    }

    public override double? Parse(string text) => DateText.Parse(text, Order);

    protected override double[]? ReadTyped(FeatureColumn column) => column.Kind == FeatureColumnKind.Date
        ? [.. Enumerable.Range(0, column.RowCount).Select(row => column.GetDate(row) is { } date ? DateText.Days(date) : double.NaN)]
        : null;

    protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("as", Name);
        json.WriteString("order", OrderNames[(int)Order]);
    }
}
