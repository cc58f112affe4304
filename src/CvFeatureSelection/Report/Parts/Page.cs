namespace CvFeatureSelection;

/// <summary>The frame and the building blocks of a report: one file that loads nothing and runs no script.</summary>
internal static class Page
{
    public const string PerformanceTitle = "How well it predicts unseen rows";

    public static string Render(string label, string source, Html lead, params IEnumerable<Html> sections) =>
        Frame($"Columns that predict {label}", source, lead, sections);

    public static string Frame(string title, string source, Html lead, params IEnumerable<Html> sections)
    {
        Html page = $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{title} in {source}</title>
            <style>{Style()}</style>
            </head>
            <body>
            <header>
            <p class="source">{source}</p>
            <h1>{title}</h1>
            <p class="lead">{lead}</p>
            </header>
            {Html.Join("\n", sections)}
            </body>
            </html>

            """;
        return page.ToString();
    }

    public static Html Section(string title, Html introduction, params IEnumerable<Html> parts) =>
        $"""<section><h2>{title}</h2><p class="introduction">{introduction}</p>{Html.Join("\n", parts)}</section>""";

    public static Html Unestimated() => Section(PerformanceTitle, $"This was not estimated, so nothing here says how good the model is.");

    public static Html HonestMethod(int folds, int planned) => $"""
        Everything, the choice of columns included, was done again without each of {planned} folds of the rows, and then scored on that
        fold. So the search does not flatter these figures. ± is one standard error.
        {Html.If(folds < planned, $"<b>Only {folds} of the {planned} folds could be finished, so the figures are partial.</b>")}
        """;

    public static Html Facts(IEnumerable<(string Name, string Value)> facts) =>
        $"<dl>{Html.Each(facts, fact => $"<dt>{fact.Name}</dt><dd>{fact.Value}</dd>")}</dl>";

    /// <summary>A headline figure.</summary>
    public static Html Tile(string value, string meaning) => $"""<div class="tile"><b>{value}</b><span>{meaning}</span></div>""";

    public static Html Tiles(params IEnumerable<Html> tiles) => $"""<div class="tiles">{Html.Join("\n", tiles)}</div>""";

    public static Html Warnings(IEnumerable<SelectionWarning> warnings, CureSpelling spell) => Html.Each(warnings, warning =>
    {
        bool isGrave = warning.Kind is WarningKind.LabelLeak or WarningKind.NoBetterThanGuessing or WarningKind.EmptySubset
            or WarningKind.RepeatedSubjects or WarningKind.TimeOrder or WarningKind.Drift or WarningKind.WorseThanPromised;
        return $"""<p class="warning {(isGrave ? "grave" : "")}"><b>Warning</b> {warning.Wording.Spell(spell)}</p>""";
    });

    public static Html Figure(Html title, Html body, Html caption) =>
        $"<figure><h3>{title}</h3>{body}<figcaption>{caption}</figcaption></figure>";

    /// <summary>Figures side by side, as far as there is room.</summary>
    public static Html Figures(params IEnumerable<Html> figures) => $"""<div class="figures">{Html.Join("\n", figures)}</div>""";

    /// <summary>The first of some parts, and the rest behind a click.</summary>
    public static Html Folded<T>(IReadOnlyList<T> items, int shown, string noun, Func<IEnumerable<T>, Html> render)
    {
        // To fold a part or two away would save nothing.
        const int FewestFolded = 3;
        if (items.Count < shown + FewestFolded)
        {
            return render(items);
        }

        return $"{render(items.Take(shown))}{Details($"{items.Count - shown} more {noun}", render(items.Skip(shown)))}";
    }

    public static Html Details(string summary, Html content) => $"<details><summary>{summary}</summary>{content}</details>";

    /// <param name="titles">The cells of the first row, from <see cref="Title"/> and <see cref="NumberTitle"/>.</param>
    /// <param name="rows">The cells of each other row.</param>
    public static Html Table(Html titles, IEnumerable<Html> rows) =>
        $"""<div class="scroll"><table><tr>{titles}</tr>{Html.Each(rows, cells => $"<tr>{cells}</tr>")}</table></div>""";

    public static Html Title(string text) => $"<th>{text}</th>";

    public static Html NumberTitle(string text) => $"""<th class="number">{text}</th>""";

    public static Html Number(string text) => $"""<td class="number">{text}</td>""";

    /// <summary>A cell with a measure's name, and what it means.</summary>
    public static Html Named(Measure measure) => $"""<td><b>{measure.Name}</b> <small class="soft">{measure.Meaning}</small></td>""";

    /// <summary>A cell with a bar, and one with the number.</summary>
    public static Html Importance(double importance, double greatest) =>
        $"{Bar(greatest > 0 ? importance / greatest : 0)}{Number(Numerals.Beside(importance, greatest))}";

    /// <summary>A cell with a bar that fills this share of it.</summary>
    public static Html Bar(double share) => $"""<td class="bar"><div style="width: {100 * Math.Clamp(share, 0, 1):F1}%"></div></td>""";

    /// <summary>A bar from the middle of its cell, for a share from −1 to 1.</summary>
    public static Html SignedBar(double share, string colour)
    {
        double width = 50 * Math.Min(Math.Abs(share), 1);
        return $"""<div class="{colour}" style="margin-left: {(share < 0 ? 50 - width : 50):F1}%; width: {width:F1}%"></div>""";
    }

    /// <summary>The last section of every report. A page that the library writes has no command.</summary>
    public static Html Repeating(string? command, IEnumerable<(string Name, string Value)> facts, IReadOnlyList<string> notes)
    {
        string version = typeof(Page).Assembly.GetName().Version!.ToString(fieldCount: 3);
        var (same, product) = command is null ? ("selector on the same table", "CvFeatureSelection") : ("command on the same file", "cvfs");
        return Section(
            "How to repeat it",
            $"The same {same} gives the same columns, unless a time limit or an interruption ends the search.",
            command is null ? Html.None : $"<pre>{command}</pre>",
            Facts([.. facts, ("Version", $"{product} {version}")]),
            Html.If(notes.Count > 0, $"<h3>Notes on the file</h3><ul>{Html.Each(notes, note => $"<li>{note}</li>")}</ul>"));
    }

    private static Html Style()
    {
        using var sheet = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        var style = Html.None;
        style.AppendLiteral(sheet.ReadToEnd());
        return style;
    }
}
