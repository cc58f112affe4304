namespace CvFeatureSelection;

/// <summary>The caller's table after screening: the rows and columns that go on, and the account of it that the caller gets.</summary>
/// <param name="Rows">The rows, with the kept columns as their only candidates.</param>
/// <param name="Columns">Those columns, read.</param>
/// <param name="Account">The decisions and warnings.</param>
internal sealed record ScreenedTable(TrainingTable Rows, ReadColumn[] Columns, TableScreening Account)
{
    private const int MostReasons = 5;

    /// <exception cref="ArgumentException">The table or the options are unusable.</exception>
    public static ScreenedTable Of(Recipe recipe, FeatureTable table, string label, TableOptions options)
    {
        var roles = new ColumnRoles(table, label, options);
        var (rows, screen, ofDecisions, hasCodedClasses) = InformedScreen.Of(roles, options);
        if (options.Cut is not null && rows.Label.Task != TableTask.Binary)
        {
            throw new ArgumentException(
                "A cut or a cost of misses needs two classes, "
                + $"but '{rows.Label.Name}' makes the task {rows.Label.Task}: {rows.Label.Reason}.");
        }

        CheckColumns(screen, options);
        RefitOptions.Check(options, rows, screen.Kept);

        var values = Array.ConvertAll(screen.Kept, column => column.Values);
        var copies = RepeatedRows.Find(values, rows.Label.Values, rows.Label.Classes.Length);
        bool groupsCopies = copies is not null && rows.Folds.Relation == RowRelation.Independent;
        var warnings = TableChecks.Run(new(rows.Label, screen, rows.Weights, rows.SourceRows)
        {
            UnlabelledCount = roles.UnlabelledCount,
            Copies = copies,
            CopiesShareFolds = groupsCopies,
            HasChosenFolds = rows.Folds.Relation != RowRelation.Independent,
            Excluded = table.Columns.Index().Where(entry => roles.RoleOf(entry.Item) == ColumnUse.Excluded),
            HasBaseRateCut = options.BaseRateCut || options.Cut is not null,
            SkippedMembers = table.SkippedMembers,
        });
        var decisions = Decisions(roles, screen, recipe.Encoders, options);
        SelectionWarning[] allWarnings = [.. table.FileWarnings, .. warnings, .. ofDecisions];
        var account = new TableScreening(rows.Label, table.RowCount, roles.UnlabelledCount, decisions, allWarnings)
        {
            HasCodedClasses = hasCodedClasses,
            AutoHints = options.IsAuto ? [] : [.. AutoHint.Find(screen, rows.Label, isTaskSet: options.Task is not null)],
        };

        // What was left out here is left out of the outer folds too: among their rows a counter has gaps, and would pass.
        rows = rows with { Candidates = Array.ConvertAll(screen.Kept, column => column.Candidate) };
        if (groupsCopies)
        {
            rows = rows with { Folds = new(RowRelation.Grouped, copies!.OriginalOfRow) };
        }

        return new(rows, screen.Kept, account);
    }

    private static void CheckColumns(ColumnScreen screen, TableOptions options)
    {
        foreach (var column in screen.Kept.OfType<QuantityColumn>())
        {
            var cells = column.Candidate.Column;
            if (column.Candidate.Treatment is not null && column.MissingCount == cells.RowCount && column.Cells.StrangeRows.Count > 0)
            {
                throw new ArgumentException(
                    $"Column '{column.Name}' was to be read as {column.Reading.Expected}, but it holds "
                    + $"{CellText.QuoteSome(column.Cells.StrangeTexts(cells))}. Leave its treatment unset.");
            }
        }

        if (screen.Kept.Length == 0)
        {
            var reasons = screen.LeftOut.Take(MostReasons).Select(left => $" '{left.Candidate.Name}' is left out: {left.Reason}.");
            throw new Wording($"The table has no column to select from.{string.Concat(reasons)} Add columns, or keep one with ")
                .Then(Cure.Treatment).Then(".").ToError();
        }

        // Conflicting limits are refused now, before anything is encoded.
        Input[] inputs = [.. screen.Kept.Select((column, j) => new Input(column.Name, [j], column.Candidate.Cost))];
        options.Constrain(inputs, screen.Kept);
    }

    private static ScreenedColumn[] Decisions(ColumnRoles roles, ColumnScreen screen, ColumnEncoder[] encoders, TableOptions options)
    {
        var decisions = new ScreenedColumn[roles.Table.Columns.Count];
        foreach (var (position, column) in roles.Table.Columns.Index())
        {
            if (roles.RoleOf(column) is { } role)
            {
                decisions[position] = new(column.Name, role, Describe(role), missingCount: 0);
            }
        }

        foreach (var left in screen.LeftOut)
        {
            decisions[left.Candidate.Position] = new(left.Candidate.Name, ColumnUse.LeftOut, left.Reason, missingCount: 0);
        }

        var detail = EncodingDetail.For(screen.Kept, encoders, screen.Kept[0].Values.Length, allowsCurves: !options.Straight);
        foreach (var column in screen.Kept)
        {
            string reason = new EncodedColumn(column, encoders, TableForm.AsGiven, detail).Description;
            reason += roles.RoleOf(roles.Table.Columns[column.Candidate.Position]) is { } role ? $", and {Describe(role)}" : "";
            decisions[column.Candidate.Position] = new(column.Name, column.Use, reason, column.MissingCount);
        }

        return decisions;
    }

    private static string Describe(ColumnUse role) => role switch
    {
        ColumnUse.Label => "the label",
        ColumnUse.Weight => "the rows' weights",
        ColumnUse.Group => "the groups of rows that share a fold",
        ColumnUse.Time => "the rows' order in time",
        ColumnUse.Fold => "the rows' folds",
        _ => "excluded on request",
    };
}
