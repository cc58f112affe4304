using System.Globalization;

namespace CvFeatureSelection;

/// <summary>Collects boxed values into a column. The first value sets the kind, and one of another kind turns all into text.</summary>
internal sealed class ColumnBuilder(string name)
{
    // Every whole number up to this is a double. Longer ones are keys, which rounding would merge.
    private const long LargestExactInteger = 1L << 53;

    private static readonly HashSet<Type> CellTypes =
    [
        typeof(double), typeof(float), typeof(Half), typeof(decimal), typeof(sbyte), typeof(byte), typeof(short), typeof(ushort),
        typeof(int), typeof(uint), typeof(long), typeof(ulong), typeof(bool), typeof(string), typeof(char), typeof(Guid),
        typeof(DateTime), typeof(DateTimeOffset), typeof(DateOnly), typeof(TimeOnly), typeof(TimeSpan), typeof(object),
    ];

    // Only the list of the current kind has cells.
    private readonly List<double> numbers = [];
    private readonly List<bool?> booleans = [];
    private readonly List<DateTime?> dates = [];
    private readonly List<string?> texts = [];

    // A data reader makes a new string for every cell. Keeping one of each lets the others die young.
    private readonly HashSet<string> distinctTexts = new(StringComparer.Ordinal);

    private FeatureColumnKind? kind;

    public int Count { get; private set; }

    /// <summary>Whether values that are declared with this type can be cells.</summary>
    public static bool Accepts(Type type)
    {
        var plain = Nullable.GetUnderlyingType(type) ?? type;
        return plain.IsEnum || CellTypes.Contains(plain);
    }

    public static bool AcceptsValue(object? value) => value is null or DBNull || Accepts(value.GetType());

    public void Add(object? value)
    {
        object? cell = ToCell(value);
        if (cell is not null)
        {
            MakeRoomFor(KindOf(cell));
        }

        Append(cell);
        Count++;
    }

    public FeatureColumn Build() => kind switch
    {
        FeatureColumnKind.Number => FeatureColumn.WrapNumbers(name, numbers.ToArray()),
        FeatureColumnKind.Boolean => FeatureColumn.FromBooleans(name, booleans),
        FeatureColumnKind.Date => FeatureColumn.FromDates(name, dates),
        FeatureColumnKind.Text => FeatureColumn.FromText(name, texts),
        _ => FeatureColumn.FromText(name, new string?[Count]),
    };

    private static FeatureColumnKind KindOf(object cell) => cell switch
    {
        double => FeatureColumnKind.Number,
        bool => FeatureColumnKind.Boolean,
        DateTime => FeatureColumnKind.Date,
        _ => FeatureColumnKind.Text,
    };

    private static string? Spell(object? cell) => cell switch
    {
        double number => FeatureColumn.Spell(number),
        bool truth => FeatureColumn.Spell(truth),
        DateTime date => FeatureColumn.Spell(date),
        _ => (string?)cell,
    };

    /// <summary>A double, string, bool or DateTime, or null for a missing value.</summary>
    private object? ToCell(object? value) => value switch
    {
        null or DBNull or double.NaN or float.NaN or "" => null,
        double or string or bool or DateTime => value,
        Enum or char or Guid => value.ToString(),
        long and (> LargestExactInteger or < -LargestExactInteger) => Convert.ToString(value, CultureInfo.InvariantCulture),
        ulong and > (ulong)LargestExactInteger => Convert.ToString(value, CultureInfo.InvariantCulture),
        int or long or float or decimal or short or byte or sbyte or ushort or uint or ulong =>
            Convert.ToDouble(value, CultureInfo.InvariantCulture),
        Half half => Half.IsNaN(half) ? null : (double)half,
        DateTimeOffset moment => moment.UtcDateTime,
        DateOnly day => day.ToDateTime(TimeOnly.MinValue),
        TimeOnly time => time.ToTimeSpan().TotalDays,
        TimeSpan span => span.TotalDays,
        _ => throw new ArgumentException(
            Invariant($"Row {Count + 1} of column '{name}' holds a {value.GetType().Name}, which is no number, text, Boolean or date. ")
            + "Convert it, or leave the column out."),
    };

    private void MakeRoomFor(FeatureColumnKind wanted)
    {
        if (kind is null)
        {
            kind = wanted;
            for (int row = 0; row < Count; row++)
            {
                Append(null);
            }
        }
        else if (kind != wanted && kind != FeatureColumnKind.Text)
        {
            var sofar = Build();
            kind = FeatureColumnKind.Text;
            for (int row = 0; row < Count; row++)
            {
                Append(sofar.GetText(row));
            }

            numbers.Clear();
            booleans.Clear();
            dates.Clear();
        }
    }

    private void Append(object? cell)
    {
        switch (kind)
        {
            case FeatureColumnKind.Number:
                numbers.Add((double?)cell ?? double.NaN);
                break;
            case FeatureColumnKind.Boolean:
                booleans.Add((bool?)cell);
                break;
            case FeatureColumnKind.Date:
                dates.Add((DateTime?)cell);
                break;
            case FeatureColumnKind.Text:
                texts.Add(Spell(cell) is { } text ? Share(text) : null);
                break;
        }
    }

    private string Share(string text)
    {
        if (distinctTexts.TryGetValue(text, out string? first))
        {
            return first;
        }

        distinctTexts.Add(text);
        return text;
    }
}
