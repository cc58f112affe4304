namespace CvFeatureSelection.TestSupport;

/// <summary>The files that release 0.1.0 wrote.</summary>
public static class ReleasedFile
{
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "data", "released", name);

    public static string Text(string name) => File.ReadAllText(PathOf(name));
}
