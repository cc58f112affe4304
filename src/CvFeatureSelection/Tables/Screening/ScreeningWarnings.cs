namespace CvFeatureSelection;

/// <summary>What is legal in a table but probably not what the caller meant. Messages count rows from 1.</summary>
internal sealed class ScreeningWarnings(TrainingTable rows, ColumnScreen screen, TableOptions options)
{
    private const int MostNamed = 8, RowsComparedWithLabel = 2000;

    // Categories of fewer rows on average can match the label by chance.
    private const int LeastRowsPerCategory = 10;

    private TableLabel Label => rows.Label;

    /// <summary>The gravest come first.</summary>
    public IEnumerable<SelectionWarning> Find(int unlabelledCount, RepeatedRows? copies)
    {
        SelectionWarning?[] warnings =
        [
            .. LabelLeaks(),
            Repeated(copies),
            Rare(),
            Unlabelled(unlabelledCount),
            Similar($"The label '{Label.Name}' has the classes", Label.Classes, []),
            Extreme(),
            .. screen.Kept.OfType<QuantityColumn>().Select(Unreadable),
            .. screen.Kept.OfType<QuantityColumn>().Select(Ambiguous),
            .. screen.Kept.OfType<CategoryColumn>().Select(Similar),
            LeftOut(WarningKind.RowCounter, "since they name the rows and cannot predict new ones"),
            LeftOut(WarningKind.DuplicateColumns, "since they add nothing"),
            LeftOut(WarningKind.ConstantColumn, "since there is nothing to learn from them"),
            KeptConstants(),
        ];
        return warnings.OfType<SelectionWarning>();
    }

    private static string Some(string[] items, string separator) =>
        string.Join(separator, items.Take(MostNamed))
        + (items.Length > MostNamed ? Invariant($" and {items.Length - MostNamed} more") : "");

    private static int[] Positions(IEnumerable<ReadColumn> columns) => [.. columns.Select(column => column.Candidate.Position)];

    private static SelectionWarning? Ambiguous(QuantityColumn column)
    {
        if (column is not { Reading: DateReading reading, Candidate.Treatment: null }
            || ColumnSurvey.AmbiguousDate(column.Candidate.Column, reading) is not { } date)
        {
            return null;
        }

        string first = reading.Order == DayOrder.DayFirst ? "day" : "month";
        return new(
            WarningKind.AmbiguousDates,
            $"The dates of '{column.Name}', such as '{date}', were read with the {first} first, but either order fits. "
            + "If that is wrong, say so with WithTreatment.",
            Positions([column]));
    }

    private static SelectionWarning? Similar(CategoryColumn column) =>
        Similar($"Column '{column.Name}' has the categories", column.Reading.Names, Positions([column]));

    private static SelectionWarning? Similar(string subject, string[] names, int[] positions) =>
        SimilarCategories.Find(names) is not var (earlier, later) ? null : new(
            WarningKind.SimilarCategories,
            $"{subject} {CellText.Quote(earlier)} and {CellText.Quote(later)}, which count as different. "
            + "If they mean the same, spell them alike.",
            positions);

    private IEnumerable<SelectionWarning> LabelLeaks()
    {
        int[] classOfRow = Label.HasClasses ? Label.ClassOfRow() : [];
        int allowedErrors = Label.HasClasses ? LabelCopies.AllowedErrors(classOfRow, Label.Classes.Length) : 0;
        int[] sample = RowSample.Of(rows.RowCount, RowsComparedWithLabel);
        return screen.Kept.Where(column => allowedErrors >= 0 && Leaks(column)).Select(column => new SelectionWarning(
            WarningKind.LabelLeak,
            $"Column '{column.Name}' gives the label '{Label.Name}' away. If it is not known when a prediction is needed, exclude it.",
            Positions([column])));

        bool Leaks(ReadColumn column) => (column, Label.HasClasses) switch
        {
            (CategoryColumn categories, true) => DecidesClass(categories, classOfRow, allowedErrors),
            (_, true) => LabelCopies.Marks(column.Values.Span, classOfRow, Label.Classes.Length, allowedErrors),
            _ => column is QuantityColumn && LabelCopies.Follows(Sampled(column.Values.Span), Sampled(Label.Values)),
        };

        double[] Sampled(ReadOnlySpan<double> values) => FeatureColumn.Gather(values, sample);
    }

    /// <summary>Whether the commonest class of each category, missing included, is all but always the row's class.</summary>
    private bool DecidesClass(CategoryColumn column, int[] classOfRow, int allowedErrors)
    {
        if ((long)column.Counts.Length * LeastRowsPerCategory > rows.RowCount)
        {
            return false;
        }

        int[][] rowsOfClassByCategory = [.. Enumerable.Range(0, column.Counts.Length + 1).Select(_ => new int[Label.Classes.Length])];
        var values = column.Values.Span;
        for (int row = 0; row < values.Length; row++)
        {
            rowsOfClassByCategory[double.IsNaN(values[row]) ? ^1 : (int)values[row]][classOfRow[row]]++;
        }

        return rowsOfClassByCategory.Sum(counts => counts.Sum() - counts.Max()) <= allowedErrors;
    }

    private SelectionWarning? Repeated(RepeatedRows? copies)
    {
        if (copies is null)
        {
            return null;
        }

        string consequence = rows.Folds.Relation == RowRelation.Independent
            ? "Copies share a fold here, so that no model can recall a held-out row."
            : "Where the folds that were asked for part two copies, a model can recall a held-out row.";
        int original = rows.SourceRows[copies.OriginalOfRow[copies.FirstCopy]];
        return new(
            WarningKind.RepeatedRows,
            Invariant($"{copies.Count:N0} rows repeat another in every column used, as row {rows.SourceRows[copies.FirstCopy] + 1} ")
            + Invariant($"repeats row {original + 1}, which chance does not explain. {consequence}"));
    }

    private SelectionWarning? Rare()
    {
        if (options.BaseRateCut || !Label.HasClasses || RareClass.Find(Label.BaseRates(rows.Weights)) is not { } rare)
        {
            return null;
        }

        string other = Label.Task == TableTask.Binary ? ", or anywhere with the model's WithCut" : "";
        return new(
            WarningKind.RareClass,
            Invariant($"Class '{Label.Classes[rare.Class]}' has only {100 * rare.Share:G2}% of the rows, so it is seldom the likeliest. ")
            + $"To predict it more often, move the cut: to the base rate with WithBaseRateCut{other}.");
    }

    private SelectionWarning? Unlabelled(int count) => count == 0
        ? null
        : new(WarningKind.MissingLabels, $"Left out for want of a label in '{Label.Name}': {CellText.Count(count, "row")}.");

    private SelectionWarning? Extreme()
    {
        QuantityColumn[] columns = [.. screen.Kept.OfType<QuantityColumn>().Where(column => column.Wild is not null)];
        List<string> findings = [.. columns.Select(Describe)];

        // The label is never clipped, so its wild cells do the most harm.
        var label = RangedValues.Of(Label.Values);
        if (!Label.HasClasses && WildCells.Find(Label.Values, label.Least, label.Greatest) is { } wildLabel)
        {
            string cells = wildLabel.Describe(Label.Values[wildLabel.FirstRow], rows.SourceRows[wildLabel.FirstRow] + 1, WildCells.Spell);
            findings.Insert(0, $"The label '{Label.Name}' {cells}");
        }

        return findings.Count == 0 ? null : new(
            WarningKind.ExtremeValues,
            $"{Some([.. findings], ". ")}. If such cells are mistakes or stand for 'unknown', leave them empty.",
            Positions(columns));

        string Describe(QuantityColumn column)
        {
            var wild = column.Wild!;
            Func<double, string> spell = column.Reading is DateReading ? days => FeatureColumn.Spell(DateText.Date(days)) : WildCells.Spell;
            return $"Column '{column.Name}' {wild.Describe(column.Values.Span[wild.FirstRow], rows.SourceRows[wild.FirstRow] + 1, spell)}";
        }
    }

    private SelectionWarning? Unreadable(QuantityColumn column)
    {
        // Words that the reading has learnt are strays here, though they will surprise no one in new rows.
        var cells = column.Candidate.Column;
        var strict = column.Reading.MissingWords.Length == 0 ? column.Cells : (column.Reading with { MissingWords = [] }).Read(cells);
        if (strict.StrangeRows.Count == 0)
        {
            return null;
        }

        return new(
            WarningKind.UnreadableCells,
            $"Column '{column.Name}' holds {column.Reading.Expected}, but also {CellText.QuoteSome(strict.StrangeTexts(cells))}, "
            + Invariant($"first in row {rows.SourceRows[strict.StrangeRows[0]] + 1}. ")
            + $"It counts as missing in {CellText.Count(strict.StrangeRows.Count, "row")}.",
            Positions([column]));
    }

    private SelectionWarning? LeftOut(WarningKind kind, string why)
    {
        var columns = Array.FindAll(screen.LeftOut, left => left.Kind == kind);
        string[] named = Array.ConvertAll(columns, left => $"'{left.Candidate.Name}' ({left.Reason})");
        var concerned = columns.SelectMany(left => new[] { left.Original, left.Candidate }).OfType<Candidate>();
        return columns.Length == 0
            ? null
            : new(kind, $"Columns left out, {why}: {Some(named, ", ")}.", [.. concerned.Select(column => column.Position).Distinct()]);
    }

    private SelectionWarning? KeptConstants()
    {
        var columns = Array.FindAll(screen.Kept, column => column.Sameness is not null);
        string[] named = Array.ConvertAll(columns, column => $"'{column.Name}' ({column.Sameness})");
        return columns.Length == 0
            ? null
            : new(WarningKind.ConstantColumn, $"Kept on request, but of no use to the model: {Some(named, ", ")}.", Positions(columns));
    }
}
