using System.Globalization;

namespace CvFeatureSelection;

/// <summary>Labels are saved as invariant text, and read back in whatever type the caller asks for.</summary>
internal static class LabelText
{
    /// <exception cref="NotSupportedException">The labels could not be told apart in a file.</exception>
    public static string[] Write<TLabel>(IEnumerable<TLabel> labels)
        where TLabel : notnull
    {
        string[] texts = [.. labels.Select(label => JsonWriting.Faithful(Labels<TLabel>.Name(label)))];
        int repeat = FirstRepeat(texts);
        if (repeat >= 0)
        {
            throw new NotSupportedException(
                $"Labels are saved as text, but two of them both read '{texts[repeat]}'. Use numbers, strings or an enum.");
        }

        return texts;
    }

    /// <exception cref="InvalidDataException">The labels are not of this type, or not distinct in it.</exception>
    public static TLabel[] Read<TLabel>(params JsonField[] fields)
        where TLabel : notnull
    {
        var labels = Array.ConvertAll(fields, Parse<TLabel>);
        int repeat = FirstRepeat(labels);
        if (repeat >= 0)
        {
            throw fields[repeat].Damaged($"repeats a label: two are both '{fields[repeat].Text()}' in the type asked for");
        }

        return labels;
    }

    /// <summary>The place of the first item that equals an earlier one, or −1.</summary>
    public static int FirstRepeat<T>(T[] items)
    {
        var seen = new HashSet<T>();
        for (int i = 0; i < items.Length; i++)
        {
            if (!seen.Add(items[i]))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>Takes only a label that would be written the same way again, so that '1,5' is never read as 15.</summary>
    private static TLabel Parse<TLabel>(JsonField field)
        where TLabel : notnull
    {
        string text = field.Text();
        if (Convert(text, typeof(TLabel)) is TLabel label && Labels<TLabel>.Name(label).Equals(text, StringComparison.OrdinalIgnoreCase))
        {
            return label;
        }

        throw new InvalidDataException(
            $"{field.Source} has the label '{text}', which cannot be read as {typeof(TLabel).Name}. "
            + "Load it with its own label type, or with string.");
    }

    private static object? Convert(string text, Type type)
    {
        // A date's text drops its fractions of a second and its zone, so it might come back as another date.
        if (type == typeof(DateTime))
        {
            return null;
        }

        try
        {
            return type.IsEnum ? Enum.Parse(type, text) : System.Convert.ChangeType(text, type, CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is FormatException or OverflowException or InvalidCastException or ArgumentException)
        {
            return null;
        }
    }
}
