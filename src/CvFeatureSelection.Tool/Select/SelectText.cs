namespace CvFeatureSelection.Tool;

/// <summary>A table's selection for people, in one screen.</summary>
internal static class SelectText
{
    private const int MostRows = 12;
    private const int BarLength = 16;

    /// <summary>What was read, and what will be searched.</summary>
    public static void Announce(Terminal terminal, string source, TableScreening screening, TableOptions options)
    {
        terminal.Tell(
            $"Read {Numerals.Count(screening.RowCount, "row")} and {Numerals.Count(screening.Columns.Count, "column")} from {source}.");
        string doubt = screening.Task == TableTask.Binary ? "" : "; if not, pass --task";
        terminal.Tell($"{Phrases.Quote(screening.Label)} is {SelectSummary.LabelKind(screening)}{doubt}.");

        if (screening.HasCodedClasses)
        {
            string label = Phrases.Quote(screening.Label);
            terminal.Note($"The task is multiclass: {screening.TaskReason}. To predict {label} as a number, pass --task regression.");
        }

        var kinds = screening.Columns.Where(column => column.IsCandidate).CountBy(column => column.Use).OrderBy(kind => kind.Key);
        int candidates = SelectSummary.CandidateCount(screening);
        bool shortlists = options.IsAuto && WideTable.IsWide(screening.UsedRowCount, candidates);
        terminal.Tell($"{(shortlists ? "Choosing from" : "Searching all sets of")} {Numerals.Count(candidates, "column")}: "
            + $"{string.Join(", ", kinds.Select(kind => $"{kind.Value:N0} {Describe(kind.Key)}"))}. Ctrl-C keeps the best so far.");
    }

    public static string Progress(TableProgress? now, TimeSpan elapsed) => now?.Stage switch
    {
        TableStage.Estimating => $"scoring on unseen rows, {now.OuterFoldsDone} of {now.OuterFoldCount} folds done",
        TableStage.Searching => Searching(now, elapsed),
        TableStage.FindingInteractions => $"looking for interactions, {Numerals.Count(now.InteractionFits, "model")} tried",
        TableStage.Shortlisting when now.SizeTried > 0 => $"trying sets of up to {Numerals.Count(now.SizeTried, "column")} on unseen rows",
        TableStage.Refitting => "trying links and pairs",
        TableStage.Calibrating => "calibrating the probabilities",
        TableStage.CheckingInteractions => "checking for interactions",
        TableStage.Judging => "judging the columns",
        _ => "preparing the columns",
    };

    /// <summary>How long the answer has stood, and how its proof is going.</summary>
    private static string Searching(TableProgress now, TimeSpan elapsed)
    {
        double seconds = Math.Floor((elapsed - now.SelectedAt).TotalSeconds);
        string age = seconds < 1 ? "just found" : $"unchanged for {seconds} s";
        string answer = $"{Numerals.Count(now.SelectedColumns.Count, "column")}, {age}";
        if (now.ScannedShare is { } share)
        {
            return $"{answer}; {Math.Floor(100 * share)}% of all sets checked";
        }

        string gap = now.LowerBound > 0 ? $" (others are at most {now.Gap:0.##%} better)" : "";
        return now.Outlook switch
        {
            ProofOutlook.InReach => $"{answer}; a proof is in reach{gap}",
            ProofOutlook.OutOfReach => $"{answer}; no proof is in reach{gap}",
            _ => $"{answer}; trying for a proof{gap}",
        };
    }

    public static void Write(Terminal terminal, TableSelectionResult result, bool wantsInteractions)
    {
        terminal.Print();
        var warnings = SelectSummary.WarningsToShow(result).ToList();
        foreach (var warning in warnings)
        {
            terminal.Paragraph($"Warning: {FlagWording.Of(warning)}");
        }

        if (warnings.Count > 0)
        {
            terminal.Print();
        }

        WriteKept(terminal, result);
        foreach (string sentence in RefitSummary.Sentences(result))
        {
            terminal.Paragraph(sentence);
        }

        VerdictText.WriteLeftOut(terminal, result);
        foreach (var group in SelectSummary.LeftOutBesideVerdicts(result, FlagWording.FlagFor))
        {
            var names = group.Columns.Select(column => column.Detail == "" ? column.Name : $"{column.Name} ({column.Detail})");
            terminal.Paragraph($"Left out, {char.ToLowerInvariant(group.Why[0])}{group.Why[1..]}: {Phrases.Some([.. names])}.");
        }

        if (result.Verdicts.Count > 0)
        {
            terminal.Paragraph(VerdictWording.Caveat);
        }

        terminal.Print();
        if (result.Interactions is { Outcome: InteractionOutcome.Added or InteractionOutcome.NoneFound } found
            && (wantsInteractions || found.SkippedColumns.Count > 0))
        {
            terminal.Paragraph(found.Summary);
        }

        if (result.Estimate is { } estimate)
        {
            var measure = Measure.For(result.Task)[0];
            string plain =
                estimate.Additive is { Selected: var scores } ? $"{measure.Spell(scores.Score.Mean)} without interactions, " : "";
            string all = estimate.AllColumns is null ? "" : $"{measure.Spell(estimate.AllColumns.Score.Mean)} with all columns and ";
            terminal.Paragraph($"{measure.Name} on unseen rows: {measure.SpellInFull(estimate.Selected.Score, estimate.PlannedFoldCount)}, "
                + $"against {plain}{all}{measure.Spell(estimate.Trivial.Score.Mean)} by guessing.");
        }

        WideOutput.WriteSizeCurve(terminal, result);
        terminal.Paragraph(result.Certificate);
        var additive = result.Additive ?? result;
        string scope = result.Additive is null ? "" : " without interactions";
        WriteSets(
            terminal,
            $"The best sets{scope}:",
            additive.Alternatives.Count > 1 ? additive.Alternatives : [],
            set => SelectSummary.Difference(set.Columns, result.SelectedColumns));
        WriteSets(terminal, $"The best set of each size{scope}:", additive.BestOfEachSize, set => string.Join(", ", set.Columns));
    }

    private static string Describe(ColumnUse use) => use switch
    {
        ColumnUse.Number => "of numbers",
        ColumnUse.TwoValues => "of two values",
        ColumnUse.Date => "of dates",
        ColumnUse.Words => "of words",
        _ => "of categories",
    };

    private static void WriteKept(Terminal terminal, TableSelectionResult result)
    {
        var kept = result.KeptColumns;
        terminal.Print($"Keep {kept.Count} of {Numerals.Count(SelectSummary.CandidateCount(result.Screening), "column")} "
            + $"to predict {Phrases.Quote(result.Screening.Label)}{(kept.Count == 0 ? "." : ":")}");
        if (kept.Count == 0)
        {
            return;
        }

        string Importance(KeptColumn column)
        {
            int length = column.Importance > 0 ? (int)Math.Ceiling(BarLength * column.Importance / kept[0].Importance) : 0;
            return $"{new string('█', length).PadRight(BarLength)} {Numerals.Beside(column.Importance, kept[0].Importance)}";
        }

        if (result.Verdicts.Count > 0)
        {
            VerdictText.WriteKept(terminal, result, MostRows, Importance);
            return;
        }

        var folds = SelectSummary.Agreement(result);
        string[] Row(KeptColumn column)
        {
            string[] cells = [column.Name, Importance(column)];
            return folds is null ? cells : [.. cells, $"{folds.Votes(column.Name)} of {folds.FoldCount} folds"];
        }

        terminal.Table(
            folds is null ? ["Column", "Importance"] : ["Column", "Importance", "Chosen again in"],
            kept.Take(MostRows).Select(Row),
            numeric: [2]);
        if (kept.Count > MostRows)
        {
            terminal.Paragraph($"Also keep: {string.Join(", ", kept.Skip(MostRows).Select(column => column.Name))}.");
        }
    }

    private static void WriteSets(Terminal terminal, string title, IReadOnlyList<ScoredColumns> sets, Func<ScoredColumns, string> describe)
    {
        if (sets.Count == 0)
        {
            return;
        }

        string[] Row(ScoredColumns set) => [$"{set.Columns.Count}", Summary.Loss(set.CrossValidationLoss, set.Status), describe(set)];
        terminal.Print();
        terminal.Print(title);
        terminal.Table(["Size", "Loss", "Columns"], sets.Select(Row), numeric: [0, 1]);
    }
}
