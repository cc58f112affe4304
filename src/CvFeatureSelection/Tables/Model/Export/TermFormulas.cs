using static CvFeatureSelection.Formula;

namespace CvFeatureSelection;

/// <summary>The terms of a model as formulas. Each column is read once for them all.</summary>
/// <param name="language">What the model is exported to, for a refusal to name.</param>
internal sealed class TermFormulas(string language)
{
    private readonly Dictionary<string, Formula> quantities = [];

    /// <summary>What a term adds to each score.</summary>
    /// <exception cref="NotSupportedException">No formula can say it.</exception>
    public IEnumerable<Formula> Of(TableTerm term) => term switch
    {
        CurveTerm curve => Of(curve),
        CategoryTerm categories => Of(categories),
        GridTerm grid => Of(grid),
        PairTerm pair => Of(pair),
        WordTerm => throw Refusal(term, "it cuts text into words. Fit again without that column, or with it read as categories"),
        InteractionTerm => throw Refusal(term, "it is a sum over landmarks. Fit again without interactions"),
        _ => throw Refusal(term, "its kind has no formula"),
    };

    /// <summary>The line through the heights, at a place.</summary>
    private static Formula Along(Place place, Func<Formula, Formula> heightAt) => place.Between is not var (next, share)
        ? heightAt(place.Node)
        : (1 - share) * heightAt(place.Node) + share * heightAt(next);

    private static Choice Height(CurveTerm curve, int score, Formula value)
    {
        var knots = curve.Knots;
        var heights = curve.Effects[score];
        Formula Piece(int i) => heights[i] + (value - knots[i]) * ((heights[i + 1] - heights[i]) / (knots[i + 1] - knots[i]));
        var pieces = Enumerable.Range(0, knots.Count - 1).Select(i => (When: Below(value, knots[i + 1]), Then: Piece(i))).ToArray();
        (Condition, Formula) missing = (new Condition.IsMissing(value), curve.MissingEffects[score]);
        return curve.Extrapolates && pieces.Length > 0
            ? new Choice([missing, .. pieces[..^1]], pieces[^1].Then)
            : new Choice([missing, (Below(value, knots[0]), heights[0]), .. pieces], heights[^1]);
    }

    private static Condition.IsBelow Below(Formula value, double limit) => new(value, limit);

    private static Place AmongKnots(KnotAxis axis, Formula value)
    {
        double[] knots = axis.Knots;
        Formula ByPiece(double missing, double before, Func<int, Formula> within, double after) => new Shared(new Choice(
            [
                (new Condition.IsMissing(value), missing),
                (Below(value, knots[0]), before),
                .. Enumerable.Range(0, knots.Length - 1).Select(i => (Below(value, knots[i + 1]), within(i))),
            ],
            after));
        var node = ByPiece(axis.MissingNode, before: 0, i => i, after: knots.Length - 1);
        var next = ByPiece(axis.MissingNode, before: 0, i => i + 1, after: knots.Length - 1);
        return new(node, (next, ByPiece(missing: 0, before: 0, i => (value - knots[i]) / (knots[i + 1] - knots[i]), after: 0)));
    }

    private static Place AmongValues(ValueAxis axis, Formula value)
    {
        (Condition, Formula) Case(double number, int node) => (new Condition.IsEqual(value, number), node);
        var known = axis.Values.Select(Case).Concat(axis.NodeOfTwin.Select(twin => Case(twin.Key, twin.Value)));
        return new(new Shared(new Choice([(new Condition.IsMissing(value), axis.MissingNode), .. known], axis.OtherNode)));
    }

    private static Place InCycle(GridAxis axis, Formula days)
    {
        Formula IfKnown(Formula known, double otherwise) => new Shared(new Choice([(new Condition.IsMissing(days), otherwise)], known));
        Formula Wrap(Formula steps) => IfKnown(steps - new Floor(steps / axis.MissingNode) * axis.MissingNode, axis.MissingNode);
        var seasons = days / CycleAxis.Year * CycleAxis.SeasonCount;
        return axis.Kind switch
        {
            GridKind.Hours => new(Wrap(new Floor((days + CycleAxis.Nudge) * CycleAxis.HourCount))),
            GridKind.Weekdays => new(Wrap(new Floor(days + CycleAxis.Nudge) + CycleAxis.FirstWeekday)),
            _ => new(Wrap(new Floor(seasons)), (Wrap(new Floor(seasons) + 1), IfKnown(seasons - new Floor(seasons), otherwise: 0))),
        };
    }

    private IEnumerable<Formula> Of(CurveTerm curve)
    {
        var value = Read(curve, curve.Columns[0], curve.Reading);
        return curve.Effects.Select((_, score) => Height(curve, score, value));
    }

    private IEnumerable<Formula> Of(CategoryTerm term)
    {
        var index = Read(term, term.Columns[0], term.Reading);
        return term.Effects.Select(
            (effects, score) => new Lookup([.. effects, term.OtherEffects[score], term.MissingEffects[score]], index));
    }

    private IEnumerable<Formula> Of(GridTerm grid)
    {
        var place = Locate(grid, grid.Columns[0], grid.Axis);
        return grid.Effects.Select(effects => Along(place, node => new Lookup(effects, node)));
    }

    private IEnumerable<Formula> Of(PairTerm pair)
    {
        var down = Locate(pair, pair.Columns[0], pair.First);
        var across = Locate(pair, pair.Columns[1], pair.Second);
        return pair.Effects.Select(grid =>
        {
            double[] cells = [.. grid.SelectMany(line => line)];
            return Along(down, line => Along(across, node => new Lookup(cells, line * pair.Second.NodeCount + node)));
        });
    }

    private Place Locate(TableTerm term, string column, GridAxis axis)
    {
        var cell = Read(term, column, axis.Reading);
        return axis switch
        {
            KnotAxis knots => AmongKnots(knots, cell),
            ValueAxis values => AmongValues(values, cell),
            CycleAxis => InCycle(axis, cell),
            CommonCategoryAxis => new(cell),
            _ => throw Refusal(term, "its kind of axis has no formula"),
        };
    }

    private Formula Read(TableTerm term, string column, ColumnReading reading)
    {
        if (reading is NumberReading { ReadsLimits: true } or CategoryReading { Match: CategoryMatch.Side })
        {
            throw Refusal(term, "it reads censored cells such as <2.5. Give the limit and the side a column each, and fit again");
        }

        if (reading is CategoryReading categories)
        {
            return new Shared(new Category(column, categories));
        }

        if (!quantities.TryGetValue(column, out var cell))
        {
            cell = quantities[column] = new Shared(new Quantity(column, (QuantityReading)reading));
        }

        return SinglePrecision.Widen(reading) is NumberReading { MissingNumbers: { Length: > 0 } codes }
            ? new Shared(new Choice([.. codes.Select(code => ((Condition)new Condition.IsEqual(cell, code), (Formula)double.NaN))], cell))
            : cell;
    }

    private NotSupportedException Refusal(TableTerm term, string reason) => new(
        $"The term '{term.Kind}' of {string.Join(", ", term.Columns.Select(name => $"'{name}'"))} "
        + $"cannot be written as {language}: {reason}.");

    /// <summary>A <see cref="GridPlace"/> for each row. Only on some kinds of axis can it lie between a node and the next.</summary>
    private sealed record Place(Formula Node, (Formula Next, Formula Share)? Between = null);
}
