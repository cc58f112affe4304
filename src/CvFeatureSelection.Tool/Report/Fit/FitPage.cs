namespace CvFeatureSelection.Tool;

/// <summary>The report of <c>cvfs fit</c>.</summary>
/// <param name="fit">The result.</param>
/// <param name="data">What it was fitted to.</param>
internal sealed class FitPage(FitOutcome fit, TrainingData data)
{
    private const int RowsShown = 20;

    /// <summary>Null if it could not be made.</summary>
    public FitEstimate? Estimate { get; init; }

    /// <summary>Null unless the method searches by cross-validation.</summary>
    public OtherSubsets? Others { get; init; }

    public string Render(string command, IReadOnlyList<string> notes)
    {
        InputColumn[] kept = [.. data.Inputs.Where(input => input.Features.Intersect(fit.Features.SelectedNames).Any())];
        return Page.Render(
            data.LabelName,
            Path.GetFileName(data.Source),
            $"{Summary.Headline(fit, data)}",
            Page.Warnings(fit.Warnings, FlagWording.FlagFor),
            Page.Tiles([Page.Tile($"{kept.Length} of {data.Inputs.Length}", "usable columns kept"), .. ScoreTiles()]),
            Performance(),
            Importance(kept),
            Weights(),
            fit.Result is ICvResult cv && Others is not null ? SearchSections.Of(cv, Others) : Html.None,
            Proof(),
            Page.Repeating(command, [("Time", $"{fit.Elapsed.TotalSeconds:0.0} s")], notes));
    }

    private IEnumerable<Html> ScoreTiles()
    {
        if (Estimate is not { } estimate)
        {
            return [];
        }

        string unfinished = estimate.UnfinishedFits == 0 ? "" : $", {estimate.UnfinishedFits} of {estimate.FoldCount} fits unfinished";
        return estimate.Measures.Take(2).Select(score => Page.Tile(
            score.Measure.Spell(score.Estimate.Mean),
            $"{score.Measure.Name} on unseen rows{Measure.Partial(score.Estimate, estimate.FoldCount)}{unfinished}"));
    }

    private Html Performance()
    {
        if (Estimate is not { } estimate)
        {
            return Page.Unestimated();
        }

        Html Row((Measure Measure, Estimate Estimate) score) =>
            $"{Page.Named(score.Measure)}{Page.Number(score.Measure.SpellInFull(score.Estimate, estimate.FoldCount))}";
        string unfinished = estimate.UnfinishedFits == 0 ? "" : $"Of those fits, {estimate.UnfinishedFits} ended unproven or unconverged.";
        return Page.Section(
            Page.PerformanceTitle,
            $"{Page.HonestMethod(estimate.FoldCount, estimate.FoldCount)} {unfinished}",
            Page.Table($"<th></th>{Page.NumberTitle("Selected columns")}", estimate.Measures.Select(Row)),
            PredictionFigures.Of(estimate.Predictions, data.LabelName));
    }

    private Html Importance(InputColumn[] kept)
    {
        if (kept.Length == 0)
        {
            return Html.None;
        }

        var indexOfFeature = data.X.Names.Index().ToDictionary(feature => feature.Item, feature => feature.Index);
        double ImportanceOf(InputColumn input) => LinearImportance.Of(
            data.X,
            Array.ConvertAll(input.Features, name => indexOfFeature[name]),
            fit.Scores.Select(score => score.Weights),
            data.Weights);
        var ranked = kept.Select(input => (Name: input.Column, Importance: ImportanceOf(input)))
            .OrderByDescending(column => column.Importance).ToList();

        // A text column counts as chosen where any of its categories was.
        var columnOfFeature = data.Inputs.SelectMany(input => input.Features.Select(feature => (feature, input.Column))).ToDictionary();
        IReadOnlyList<string>[]? byFold =
            Estimate?.SelectedByFold.Select(features => features.Select(name => columnOfFeature[name]).ToReadOnly()).ToArray();
        var folds = byFold is null ? null : new FoldAgreement([.. ranked.Select(column => column.Name)], byFold);
        Html Row((string Name, double Importance) column) => $"""
            <td><b>{column.Name}</b></td>
            {Page.Importance(column.Importance, ranked[0].Importance)}
            {(folds is null ? Html.None : FoldChoices.Cell(column.Name, folds))}
            """;
        Html titles = $"""<th>Column</th><th colspan="2">Importance</th>{Html.If(folds is not null, $"<th>Chosen again</th>")}""";
        string[] others = [.. data.Inputs.Except(kept).Select(input => input.Column)];
        return Page.Section(
            "The columns to keep",
            $"""
            A column's importance is how far it moves a row's score, on average. All its categories count together.
            {(folds is null ? Html.None : FoldChoices.Verdict(folds))}
            """,
            Page.Folded(ranked, RowsShown, "columns", columns => Page.Table(titles, columns.Select(Row))),
            Html.If(others.Length > 0, $"<p>Not selected: {Html.Names(others)}.</p>"));
    }

    private Html Weights()
    {
        Html Row(string name, Func<ShownScore, double> value) =>
            $"<td>{name}</td>{Html.Each(fit.Scores, score => Page.Number($"{value(score):G6}"))}";
        Html[] rows =
            [.. fit.Features.Subset.Select(j => Row(fit.Features.Names[j], score => score.Weights[j])), Row("(bias)", score => score.Bias)];
        Html titles = $"<th>Feature</th>{Html.Each(fit.Scores, score => Page.NumberTitle(score.Class ?? "Weight"))}";
        return Page.Section(
            "Weights",
            $"{fit.Rule} Weights are in the columns' own units, so their sizes do not compare.",
            Page.Folded(rows, RowsShown, "rows", some => Page.Table(titles, some)));
    }

    private Html Proof()
    {
        var facts = Summary.Facts(fit.Result);
        return fit.Result switch
        {
            ICvResult cv => Proof(cv.Status, "cross-validation loss on these folds", facts, SearchSections.Bounds(cv)),
            LogisticSelectionResult<string> logistic => Proof(logistic.Status, "information criterion", facts, Html.None),
            _ => Page.Section("The fit", $"{fit.Method} is a heuristic, and proves nothing about other subsets.", Page.Facts(facts)),
        };
    }

    private static Html Proof(SelectionStatus status, string criterion, (string, string)[] facts, Html more)
    {
        string certificate = status == SelectionStatus.Optimal
            ? $"Proven: no allowed subset has a {criterion} below the lower bound, and the best subset reaches that bound."
            : $"Not proven: no allowed subset has a {criterion} below the lower bound, but some may beat the selected one.";
        return ProofSection.Of(status == SelectionStatus.Optimal, certificate, facts, more);
    }
}
