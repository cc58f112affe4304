namespace CvFeatureSelection;

/// <summary>Censored cells, as laboratories write what lies outside an instrument's range: &lt;2.5, &gt;= 100 or ≤ 0.1.</summary>
internal static class LimitText
{
    public const string Below = "< limit", Above = "> limit", Measured = "measured";

    /// <summary>Which of the three tidy text is. Each of their names is of its own side.</summary>
    public static string SideOf(string text) => text switch
    {
        ['<' or '≤', ..] => Below,
        ['>' or '≥', ..] => Above,
        _ => Measured,
    };

    /// <summary>The limit of a censored cell, or else the text itself.</summary>
    public static string WithoutSide(string text) => SideOf(text) == Measured ? text : text[1..].TrimStart('=', ' ');
}
