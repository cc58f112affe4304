namespace CvFeatureSelection;

/// <summary>
/// The encoding and γ at which the model of all columns has the least held-out squared error: first the form, and then any upgrades
/// of single columns.
/// <para>
/// With a rare class, curves can lower that error just by bending a straight score towards its probability. Their flat part then
/// ranks most rows by noise. So there they must also rank the held-out rows better than the best straight form does.
/// </para>
/// </summary>
/// <param name="Design">The columns as they were chosen to be encoded.</param>
/// <param name="Gamma">The chosen γ.</param>
/// <param name="ErrorPerRow">The error there, for each held-out row.</param>
internal sealed record FormChoice(TableDesign Design, double Gamma, double ErrorPerRow)
{
    // The best γ hardly changes with the number of rows, so a sample will do. On wide data the work grows with its cube.
    private const int MostRows = 50_000, MostRowsIfWide = 500;

    // Once upgrades have cut the error by this share, fainter ones can show, and the columns are offered more.
    private const double GainForAnotherRound = 0.2;

    /// <summary>If the deadline falls first, the best so far; and before any, the middle of the forms and of the grid.</summary>
    public static FormChoice Make(TrainingTable rows, ReadColumn[] columns, Recipe recipe, TableOptions options, Deadline deadline)
    {
        var detail = EncodingDetail.For(columns, recipe.Encoders, rows.RowCount, allowsCurves: !options.Straight);
        detail = detail with { IsScaled = recipe.ScalesBlocks };
        TableForm[] forms = options.Straight ? [TableForm.AsGiven, TableForm.Clipped] : Enum.GetValues<TableForm>();
        var designs = Array.ConvertAll(forms, form => new TableDesign(columns, recipe.Encoders, form, detail));
        TableLimits.Check(designs[0], rows, options);

        bool isWide = designs[0].Width > Limits.WidestProof;
        int[] sample = rows.Sample([.. Enumerable.Range(0, rows.RowCount)], isWide ? MostRowsIfWide : MostRows);
        TunedDesign? best = null;
        try
        {
            foreach (var design in designs.Where(design => design.DiffersFromSimpler && design.Width > 0))
            {
                var tuned = TunedDesign.Of(design, rows, sample, options, deadline);
                best = best is null || IsBetter(tuned, best, deadline) ? tuned : best;
            }

            var upgraders = isWide ? [] : recipe.UpgradersFor(options);
            for (bool goesOn = upgraders.Length > 0; goesOn && best is not null;)
            {
                var upgraded = Upgraded(best, rows, upgraders, options, deadline);
                goesOn = upgraded.ErrorPerRow < (1 - GainForAnotherRound) * best.ErrorPerRow;
                best = upgraded;
            }
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
        }

        return best is null
            ? new(designs[(int)TableForm.Clipped], 1 / (rows.Weights?.Average() ?? 1), ErrorPerRow: 0)
            : new(best.Design, best.Problem.Gamma, best.ErrorPerRow);
    }

    private static bool IsBetter(TunedDesign tuned, TunedDesign simpler, Deadline deadline)
    {
        if (!tuned.Beats(simpler))
        {
            return false;
        }

        var rows = tuned.Sampled.Rows;
        bool hasRareClass = rows.Label.Task == TableTask.Binary && RareClass.Find(rows.Label.BaseRates(rows.Weights)) is not null;
        bool mustRankBetter = hasRareClass && tuned.Design.Form == TableForm.Curved && !tuned.Problem.IsWide();
        return !mustRankBetter || !(tuned.HeldOutAuc(deadline) < simpler.HeldOutAuc(deadline));
    }

    /// <summary>The design with the upgrades that leave a proof possible, if they lower the error; or else as it is.</summary>
    private static TunedDesign Upgraded(
        TunedDesign present, TrainingTable rows, ColumnUpgrader[] upgraders, TableOptions options, Deadline deadline)
    {
        var design = present.Design;
        var test = new ScoreTest(rows, present.Sample, present.Residuals(deadline));
        var found = Upgrades.Find(design.Encodings, upgraders, test, options.Settings.Threads, deadline, isForSearch: true);
        if (Upgrades.Apply(design.Encodings, found, room: EncodingDetail.Widest(rows.RowCount) - design.Width) is not { } richer)
        {
            return present;
        }

        var tuned = TunedDesign.Of(new(richer, design.Form, design.Detail), rows, present.Sample, options, deadline);
        return tuned.Beats(present) ? tuned : present;
    }
}
