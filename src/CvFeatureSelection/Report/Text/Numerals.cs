using static System.Globalization.CultureInfo;

namespace CvFeatureSelection;

/// <summary>How numbers are written for people.</summary>
internal static class Numerals
{
    private const string None = "–";

    /// <summary>A number to some significant digits, with an exponent only if it is very large or very small.</summary>
    public static string Short(double value, int digits = 3)
    {
        if (!double.IsFinite(value))
        {
            return None;
        }

        // Adding zero turns −0 into 0.
        double rounded = double.Parse(value.ToString($"G{digits}", InvariantCulture), InvariantCulture) + 0;
        return Math.Abs(rounded) switch
        {
            0 or (>= 1e-4 and < 1e4) => $"{rounded:0.##########}",
            >= 1e4 and < 1e9 => $"{rounded:#,0.##}",
            _ => $"{rounded:0.#####e0}",
        };
    }

    /// <summary>A number with the decimals that give a greater one three digits, so that a column of them lines up.</summary>
    public static string Beside(double value, double greatest)
    {
        bool isOrdinary = Math.Abs(greatest) is >= 1e-4 and < 1e9 && double.IsFinite(value);
        return isOrdinary
            ? value.ToString($"N{Math.Max(0, 2 - (int)Math.Floor(Math.Log10(Math.Abs(greatest))))}", InvariantCulture)
            : Short(value);
    }

    public static string Signed(double value) => (value > 0 ? "+" : "") + Short(value, digits: 2);

    /// <summary>A measure that runs up to 1, such as an AUC.</summary>
    public static string Measure(double value) => double.IsFinite(value) ? $"{Math.Round(value, 3) + 0:F3}" : None;

    /// <summary>A share in per cent, with a decimal where a whole number would say 0% or 100% of what is neither.</summary>
    public static string Percent(double share) => share switch
    {
        _ when !double.IsFinite(share) => None,
        > 0 and < 0.0005 => "<0.1%",
        >= 0.9995 and < 1 - 1e-9 => ">99.9%",
        (> 0 and < 0.095) or (> 0.95 and < 1.05) => $"{share:0.#%}",
        _ => $"{share:0%}",
    };

    public static string Count(int count, string noun) => CellText.Count(count, noun);
}
