using System.Globalization;

namespace CvFeatureSelection;

/// <summary>A figure for each kept column: its effect over the spread of its values. All share one scale, so they compare.</summary>
internal sealed class EffectFigures
{
    private const int Width = 380;
    private const int Height = 200;
    private const int FiguresShown = 12;
    private const int CategoriesShown = 10;

    // A category with a longer word in its name needs the page's whole width.
    private const int LongestWordInCard = 20;

    // The style sheet has this many colours that can be told apart.
    private const int MostScores = 8;

    private readonly TableSelectionResult result;
    private readonly KeptColumn[] drawn;
    private readonly int[] scores;
    private readonly Axis effects;

    private EffectFigures(TableSelectionResult result, KeptColumn[] drawn)
    {
        this.result = result;
        this.drawn = drawn;
        var counts = result.Screening.ClassCounts;
        scores = IsMulticlass ? [.. Enumerable.Range(0, counts.Count).OrderByDescending(c => counts[c]).Take(MostScores).Order()] : [0];
        effects = (Axis.Over("", drawn.SelectMany(DrawnEffects).Append(0)) with { Steps = 4 }).PaddedAroundZero();
    }

    private bool IsMulticlass => result.Task == TableTask.Multiclass;

    private int RowCount => result.Screening.UsedRowCount;

    /// <summary>A column of the Gaussian term is not drawn: its own curve is an arbitrary part of what it does.</summary>
    public static Html Section(TableSelectionResult result)
    {
        var joint = result.Model.Terms.OfType<InteractionTerm>().SelectMany(term => term.Columns);
        KeptColumn[] alone = [.. result.KeptColumns.ExceptBy(joint, column => column.Name)];
        return alone.Length == 0 ? Html.None : new EffectFigures(result, alone).Render();
    }

    private static Html Legend(string name, int colour) => $"""<span class="key"><span class="c{colour}">■</span> {name}</span>""";

    private static string SpellDays(double days, double range) =>
        DateText.Date(days)
            .ToString(range switch { <= 2 => "HH:mm", <= 365 => "yyyy-MM-dd", _ => "yyyy-MM" }, CultureInfo.InvariantCulture);

    private Html Render()
    {
        var classes = result.Screening.Classes;
        Html direction = result.Task switch
        {
            TableTask.Binary => $"An effect above 0 speaks for {Html.Name($"{result.Screening.Label} = {classes[1]}")}.",
            TableTask.Multiclass => $"Each class has a score, and above 0 speaks for that class.",
            _ => $"Effects are in the units of {Html.Name(result.Screening.Label)}.",
        };
        bool isClipped = drawn.Any(column => column.Term is CurveTerm { Extrapolates: false });
        string flat = isClipped ? " Most curves go flat beyond their ends, so that stray values do no harm." : "";
        var legend = Html.Join(" ", scores.Select((score, colour) => IsMulticlass ? Legend(classes[score], colour) : Html.None));
        var omission = Html.If(IsMulticlass && classes.Count > MostScores, $" Only the {MostScores} commonest classes are drawn.");
        return Page.Section(
            result.Additive is null ? "How each column acts" : "How each other column acts",
            $"""
            The model adds one effect from each column, with the others held still. {direction}
            The grey bars show where the rows lie; trust an effect less where they are few.{flat}{omission}
            """,
            Html.If(IsMulticlass, $"""<p class="legend">{legend}</p>"""),
            Page.Folded(drawn, FiguresShown, "columns", Cards));

        Html Cards(IEnumerable<KeptColumn> columns) => $"""<div class="cards">{Page.Figures(columns.Select(Figure))}</div>""";
    }

    private IEnumerable<double> DrawnEffects(KeptColumn column) => column.Term switch
    {
        CurveTerm curve => scores.SelectMany(score => curve.Effects[score]),
        CategoryTerm categories => Levels(categories, column.Spread).SelectMany(level => level.Effects),
        _ => [],
    };

    private Html Figure(KeptColumn column) => column.Term switch
    {
        CurveTerm curve => Curve(column.Name, curve, column.Spread),
        CategoryTerm categories => Categories(column.Name, categories, column.Spread),
        _ => Html.None,
    };

    private Html Curve(string name, CurveTerm curve, ValueSpread spread)
    {
        var values = Axis.Over("", spread.BinEdges.Concat(curve.Knots));
        double range = values.Most - values.Least;
        bool isWhole = spread.BinEdges[1] - spread.BinEdges[0] == 1;
        values = curve.IsDate
            ? values with { Steps = 3, Spell = days => SpellDays(days, range) }
            : values with { LeastStep = isWhole ? 1 : 0 };

        var chart = new Chart(values, effects, Width, Height, hasHistogram: true);
        chart.Histogram(spread.BinEdges, spread.Counts);
        foreach (var (colour, score) in scores.Index())
        {
            chart.Line($"c{colour} thick", curve.Knots.Zip(curve.Effects[score]));
        }

        string missingEffect = IsMulticlass ? "" : $", where the effect is {Numerals.Signed(curve.MissingEffects[0])}";
        string missing = spread.MissingCount == 0 ? "" : $"Missing in {Share(spread.MissingCount)} of the rows{missingEffect}.";
        var unit = Html.If(curve.Unit != "", $""" <span class="soft">in {curve.Unit}</span>""");
        return Page.Figure($"{name}{unit}", chart.ToHtml($"The effect of {name} against its value"), $"{missing}");
    }

    private Html Categories(string name, CategoryTerm term, ValueSpread spread)
    {
        double widest = Math.Max(-effects.Least, effects.Most);
        Html Bar(double effect, int colour) =>
            Page.SignedBar(effect / widest, IsMulticlass ? $"c{colour} thin" : $"c{(effect < 0 ? 1 : 0)}");
        Html Row(Level level) => $"""
            <td class="{(level.IsOwn ? "" : "soft")}">{level.Name}</td>
            <td class="signed">{Html.Join("", level.Effects.Select(Bar))}</td>
            {Html.If(!IsMulticlass, Page.Number(Numerals.Signed(level.Effects[0])))}
            <td class="rows"><div style="width: {100.0 * level.Rows / RowCount:F1}%"></div><span>{Share(level.Rows)}</span></td>
            """;
        Html titles = $"""<th></th><th colspan="{(IsMulticlass ? 1 : 2)}" class="middle">Effect</th>{Page.NumberTitle("Rows")}""";
        var all = Levels(term, spread);
        var table =
            Page.Folded(all, CategoriesShown, "categories with smaller effects", levels => Page.Table(titles, Sorted(levels).Select(Row)));
        bool isBroad = all.SelectMany(level => level.Name.Split(' ', '-')).Any(word => word.Length > LongestWordInCard);
        return Page.Figure($"{name}", $"""<div class="levels {(isBroad ? "broad" : "")}">{table}</div>""", Html.None);

        IEnumerable<Level> Sorted(IEnumerable<Level> levels) =>
            levels.OrderByDescending(level => IsMulticlass ? level.Rows : level.Effects[0]);
    }

    /// <summary>The categories that have rows, from the largest effect to the smallest, whatever its sign.</summary>
    private List<Level> Levels(CategoryTerm term, ValueSpread spread)
    {
        double[] Drawn(Func<int, double> effectOfScore) => [.. scores.Select(effectOfScore)];
        IEnumerable<Level> levels =
        [
            .. term.Categories.Select(
                (category, k) => new Level(category, spread.Counts[k], Drawn(score => term.Effects[score][k]), IsOwn: true)),
            new("(rare values)", spread.OtherCount, Drawn(score => term.OtherEffects[score]), IsOwn: false),
            new("(missing)", spread.MissingCount, Drawn(score => term.MissingEffects[score]), IsOwn: false),
        ];
        return [.. levels.Where(level => level.Rows > 0).OrderByDescending(level => level.Effects.Max(Math.Abs))];
    }

    private string Share(int rows) => Numerals.Percent((double)rows / RowCount);

    /// <summary>A row of a table of categories: one of the column's own, or the pool of rare ones, or the missing cells.</summary>
    private sealed record Level(string Name, int Rows, double[] Effects, bool IsOwn);
}
