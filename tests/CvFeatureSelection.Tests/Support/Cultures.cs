using System.Globalization;

namespace CvFeatureSelection.Tests;

internal static class Cultures
{
    /// <summary>Runs under the named current culture.</summary>
    public static T In<T>(string name, Func<T> run)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(name);
        try
        {
            return run();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
