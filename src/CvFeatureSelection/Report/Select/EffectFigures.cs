namespace CvFeatureSelection;

/// <summary>
/// A figure for each of a kept column's terms: its effect over the spread of its values. All share one scale, so they compare.
/// </summary>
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

    private Html Render()
    {
        var classes = result.Screening.Classes;
        Html direction = result.Task switch
        {
            TableTask.Binary => $"An effect above 0 speaks for {Html.Name($"{result.Screening.Label} = {classes[1]}")}.",
            TableTask.Multiclass => $"Each class has a score, and above 0 speaks for that class.",
            _ when result.Link == TableLink.Log =>
                $"Effects are logarithms of factors: +0.1 multiplies {Html.Name(result.Screening.Label)} by about 1.1, and +0.7 by 2.",
            _ => $"Effects are in the units of {Html.Name(result.Screening.Label)}.",
        };
        string odds = result.Link is TableLink.Logistic or TableLink.Softmax ? " Effects are in log-odds." : "";
        bool isClipped = drawn.Any(column => column.Term is CurveTerm { Extrapolates: false });
        string flat = isClipped ? " Most curves go flat beyond their ends, so that stray values do no harm." : "";
        var legend = Html.Join(" ", scores.Select((score, colour) => IsMulticlass ? Legend(classes[score], colour) : Html.None));
        var omission = Html.If(IsMulticlass && classes.Count > MostScores, $" Only the {MostScores} commonest classes are drawn.");
        return Page.Section(
            result.Additive is null ? "How each column acts" : "How each other column acts",
            $"""
            The model adds up these effects, each with the others held still. {direction}{odds}
            The grey bars show where the rows lie; trust an effect less where they are few.{flat}{omission}
            """,
            Html.If(IsMulticlass, $"""<p class="legend">{legend}</p>"""),
            Page.Folded(drawn, FiguresShown, "columns", Cards));

        Html Cards(IEnumerable<KeptColumn> columns) => $"""<div class="cards">{Page.Figures(columns.SelectMany(Figures))}</div>""";
    }

    private IEnumerable<double> DrawnEffects(KeptColumn column) => column.Terms.Zip(column.Spreads).SelectMany(part => part.First switch
    {
        CurveTerm curve => scores.SelectMany(score => curve.Effects[score]),
        _ => Levels(part.First, part.Second).SelectMany(level => level.Effects),
    });

    private IEnumerable<Html> Figures(KeptColumn column) => column.Terms.Zip(column.Spreads, (term, spread) => term switch
    {
        CurveTerm curve => Curve(column.Name, curve, spread),
        GridTerm { Axis.Kind: GridKind.Hours or GridKind.Seasons } cycle => Cycle(cycle.Axis.Title(column.Name), cycle, spread),
        GridTerm { Axis.Kind: GridKind.Weekdays } week => LevelTable(week.Axis.Title(column.Name), week, spread, "days"),
        GridTerm => LevelTable($"{column.Name} (single values)", term, spread, "values", "These add to the curve."),
        WordTerm words =>
            LevelTable(column.Name, term, spread, words.AreTags ? "tags" : "words", "Each adds its effect to a text that has it."),
        _ when term != column.Term => LevelTable($"{column.Name} (censored cells)", term, spread, "sides", "These add to the curve."),
        _ => LevelTable(column.Name, term, spread, "categories"),
    });

    /// <summary>A line through all the nodes but the missing cell's.</summary>
    private Html Cycle(string title, GridTerm term, ValueSpread spread)
    {
        const int NodesBetweenTicks = 6;
        int count = spread.Counts.Count;
        var nodes = Axis.Over("", [-0.5, count - 0.5]) with
        {
            Steps = count,
            LeastStep = NodesBetweenTicks,
            Spell = node => term.Axis.Nodes[Math.Clamp((int)node, 0, count - 1)],
        };
        var chart = new Chart(nodes, effects, Width, Height, hasHistogram: true);
        chart.Histogram([.. Enumerable.Range(0, count + 1).Select(node => node - 0.5)], spread.Counts);
        foreach (var (colour, score) in scores.Index())
        {
            chart.Line($"c{colour} thick", term.Effects[score].Take(count).Select((effect, node) => ((double)node, effect)));
        }

        return Page.Figure($"{title}", chart.ToHtml($"The effect of {title}"), Html.None);
    }

    private Html Curve(string name, CurveTerm curve, ValueSpread spread)
    {
        var values = Axis.Over("", spread.BinEdges.Concat(curve.Knots));
        double range = values.Most - values.Least;
        bool isWhole = spread.BinEdges[1] - spread.BinEdges[0] == 1;
        values = curve.IsDate
            ? values with { Steps = 3, Spell = days => DateText.Spell(days, range) }
            : values with { LeastStep = isWhole ? 1 : 0 };

        var chart = new Chart(values, effects, Width, Height, hasHistogram: true);
        chart.Histogram(spread.BinEdges, spread.Counts);
        foreach (var (colour, score) in scores.Index())
        {
            chart.Line($"c{colour} thick", curve.Knots.Zip(curve.Effects[score]));
        }

        string missingEffect = IsMulticlass ? "" : $", where the curve's effect is {Numerals.Signed(curve.MissingEffects[0])}";
        string skipped = string.Concat(curve.MissingNumbers.Select(number => $" or {FeatureColumn.Spell(number)}"));
        string missing = spread.MissingCount == 0 ? "" : $"Missing{skipped} in {Share(spread.MissingCount)} of the rows{missingEffect}.";
        var unit = Html.If(curve.Unit != "", $""" <span class="soft">in {curve.Unit}</span>""");
        return Page.Figure($"{name}{unit}", chart.ToHtml($"The effect of {name} against its value"), $"{missing}");
    }

    private Html LevelTable(string name, TableTerm term, ValueSpread spread, string noun, string caption = "")
    {
        double widest = Math.Max(-effects.Least, effects.Most);
        Html Bar(double effect, int colour) =>
            Page.SignedBar(effect / widest, IsMulticlass ? $"c{colour} thin" : $"c{(effect < 0 ? 1 : 0)}");
        Html Row(Level level) => $"""
            <td class="{(level.Place is null ? "soft" : "")}">{level.Name}</td>
            <td class="signed">{Html.Join("", level.Effects.Select(Bar))}</td>
            {Html.If(!IsMulticlass, Page.Number(Numerals.Signed(level.Effects[0])))}
            <td class="rows"><div style="width: {100.0 * level.Rows / RowCount:F1}%"></div><span>{Share(level.Rows)}</span></td>
            """;
        Html titles = $"""<th></th><th colspan="{(IsMulticlass ? 1 : 2)}" class="middle">Effect</th>{Page.NumberTitle("Rows")}""";
        var all = Levels(term, spread);
        var table =
            Page.Folded(all, CategoriesShown, $"{noun} with smaller effects", levels => Page.Table(titles, Sorted(levels).Select(Row)));
        bool isBroad = all.SelectMany(level => level.Name.Split(' ', '-')).Any(word => word.Length > LongestWordInCard);
        return Page.Figure($"{name}", $"""<div class="levels {(isBroad ? "broad" : "")}">{table}</div>""", $"{caption}");

        IEnumerable<Level> Sorted(IEnumerable<Level> levels) => term is GridTerm
            ? levels.OrderBy(level => level.Place)
            : levels.OrderByDescending(level => IsMulticlass ? level.Rows : level.Effects[0]);
    }

    /// <summary>A term's categories, words or nodes that have rows, from the largest effect to the smallest, whatever its sign.</summary>
    private List<Level> Levels(TableTerm term, ValueSpread spread)
    {
        IEnumerable<Level> Own(IEnumerable<string> names, IReadOnlyList<IReadOnlyList<double>> ofScores) => names.Zip(spread.Counts)
            .Select((level, k) => new Level(level.First, level.Second, [.. scores.Select(score => ofScores[score][k])], k));
        Level Pool(string name, int rows, IReadOnlyList<double> ofScores) => new(name, rows, [.. scores.Select(score => ofScores[score])]);
        IEnumerable<Level> levels = term switch
        {
            CategoryTerm categories =>
            [
                .. Own(categories.Categories, categories.Effects),
                Pool("(rare values)", spread.OtherCount, categories.OtherEffects),
                Pool("(missing)", spread.MissingCount, categories.MissingEffects),
            ],
            WordTerm words => [.. Own(words.Words, words.Effects), Pool("(missing)", spread.MissingCount, words.MissingEffects)],
            GridTerm grid => Own(grid.Axis.Nodes, grid.Effects),
            _ => [],
        };
        return [.. levels.Where(level => level.Rows > 0).OrderByDescending(level => level.Effects.Max(Math.Abs))];
    }

    private string Share(int rows) => Numerals.Percent((double)rows / RowCount);

    /// <summary>A row of a table of levels: one of the term's own, with its place, or else the rare ones or the missing cells.</summary>
    private sealed record Level(string Name, int Rows, double[] Effects, int? Place = null);
}
