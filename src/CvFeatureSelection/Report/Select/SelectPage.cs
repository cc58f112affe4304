namespace CvFeatureSelection;

/// <summary>The report of a table's selection, for someone who must defend the choice of columns to a colleague.</summary>
/// <param name="result">The selection.</param>
/// <param name="sensitivity">What lies around it, if there was time to find that.</param>
/// <param name="spell">What the reader calls the options.</param>
internal sealed class SelectPage(TableSelectionResult result, SelectionSensitivity? sensitivity, CureSpelling spell)
{
    private const int RowsShown = 20, MostListed = 100;

    private TableScreening Screening => result.Screening;

    private Measure MainMeasure => Measure.For(result.Task)[0];

    public string Render(string source, string? command, IReadOnlyList<string> notes) => Page.Render(
        Screening.Label,
        source,
        Lead(),
        Page.Warnings(SelectSummary.WarningsToShow(result), spell),
        Tiles(),
        VerdictSection.Of(result, spell),
        KeptColumns(),
        BudgetSection.Of(result),
        SpectrumSection.Of(result),
        Performance(),
        SizeCurveSection.Of(result, spell),
        InteractionSection.Of(result, spell),
        EffectFigures.Section(result),
        PairSection.Of(result),
        StabilitySection.Of(result, sensitivity),
        FewerColumnsSection.Of(result, sensitivity, spell),
        LeftOut(),
        Proof(),
        Page.Repeating(command, Settings(), notes));

    private Html Lead()
    {
        const int MostNamed = 6;
        var names = result.KeptColumns.Select(column => column.Name).ToList();
        Html kept = names.Count switch
        {
            0 => $"No column helps to predict it.",
            <= MostNamed => $"The selection keeps {Html.Names(names)}.",
            _ => $"The selection keeps {names.Count} columns, led by {Html.Names(names.Take(MostNamed / 2))}.",
        };
        string rows = Numerals.Count(Screening.UsedRowCount, "row");
        return $"In {rows}, {Html.Name(Screening.Label)} is {SelectSummary.LabelKind(Screening)}. {kept}";
    }

    private Html Tiles()
    {
        var kept = Page.Tile($"{result.SelectedColumns.Count} of {SelectSummary.CandidateCount(Screening)}", "usable columns kept");
        if (result.Estimate is not { } estimate)
        {
            return Page.Tiles(kept);
        }

        Html Score(TableScores? scores, string meaning) => scores is null
            ? Html.None
            : Page.Tile(MainMeasure.Spell(scores.Score.Mean), meaning + Measure.Partial(scores.Score, estimate.PlannedFoldCount));
        return Page.Tiles(
            kept,
            Score(estimate.Selected, $"{MainMeasure.Name} on unseen rows"),
            Score(estimate.Additive?.Selected, "without interactions"),
            Score(estimate.AllColumns, estimate.Additive is null ? "with all columns" : "with all columns, without interactions"),
            Score(estimate.Trivial, "by guessing"));
    }

    private Html Performance()
    {
        if (result.Estimate is not { } estimate)
        {
            return Page.Unestimated();
        }

        Html Row(Measure measure) => $"""
            {Page.Named(measure)}
            <td class="number"><b>{measure.SpellInFull(measure.Of(estimate.Selected), estimate.PlannedFoldCount)}</b></td>
            {(estimate.Additive is { } additive ? Page.Number(measure.Spell(measure.Of(additive.Selected).Mean)) : Html.None)}
            {Page.Number(measure.Spell(estimate.AllColumns is null ? double.NaN : measure.Of(estimate.AllColumns).Mean))}
            {Page.Number(measure.Spell(measure.Of(estimate.Trivial).Mean))}
            """;
        var rows = estimate.Predictions.Against(estimate.ActualLabels, estimate.ActualValues, estimate.Weights);
        string[] titles = estimate.Additive is null
            ? ["Selected columns", "All columns", "Guessing"]
            : ["Selected columns", "Without interactions", "All columns, without", "Guessing"];
        var scores = Page.Section(
            Page.PerformanceTitle,
            Page.HonestMethod(estimate.FoldCount, estimate.PlannedFoldCount),
            Page.Table($"<th></th>{Html.Join("", titles.Select(Page.NumberTitle))}", Measure.For(result.Task).Select(Row)),
            PredictionFigures.Of(rows, Screening.Label));
        return $"{scores}{ProbabilitySection.Of(result.Model, rows, result.Model.Training?.MissCost)}";
    }

    private Html KeptColumns()
    {
        if (result.KeptColumns.Count == 0)
        {
            return Html.None;
        }

        double greatest = result.KeptColumns[0].Importance;
        var folds = SelectSummary.Agreement(result);
        Html Row(KeptColumn column) => $"""
            <td><b>{column.Name}</b></td>
            {Page.Importance(column.Importance, greatest)}
            {(folds is null ? Html.None : FoldChoices.Cell(column.Name, folds))}
            <td class="soft">{SelectSummary.Content(Screening, column.Name)}</td>
            """;
        var chosenAgain = Html.If(folds is not null, Page.Title("Chosen again"));
        Html titles = $"""<th>Column</th><th colspan="2">Importance</th>{chosenAgain}<th>Holds</th>""";
        Html unit = result switch
        {
            { Link: TableLink.Log } => $"predicted logarithm of {Html.Name(Screening.Label)}",
            { Link: TableLink.Logistic or TableLink.Softmax } => $"log-odds",
            { Task: TableTask.Regression } => $"prediction, in the units of {Html.Name(Screening.Label)}",
            _ => $"score",
        };
        string again = folds is null ? "" : " The dots show which repeats of the selection, each on part of the rows, chose it again.";
        return Page.Section(
            "The columns to keep",
            $"A column's importance is how far it moves a row's {unit}, on average. All its categories count together.{again}",
            Page.Folded(result.KeptColumns, RowsShown, "columns", columns => Page.Table(titles, columns.Select(Row))));
    }

    private Html LeftOut()
    {
        var groups = SelectSummary.LeftOutBesideVerdicts(result, spell);
        Html Row(LeftOutGroup group) => $"<td>{group.Why}</td><td>{List(group.Columns)}</td>";
        static Html List(LeftOutName[] columns)
        {
            var named = Html.Join(", ", columns.Take(MostListed).Select(Describe));
            return columns.Length <= MostListed ? named : (Html)$"{named} and {columns.Length - MostListed:N0} more";
        }

        static Html Describe(LeftOutName column) =>
            $"""{Html.Name(column.Name)}{Html.If(column.Detail != "", $""" <span class="soft">({column.Detail})</span>""")}""";
        string rows = Screening.UsedRowCount == Screening.RowCount
            ? "No row was left out."
            : $"Left out for want of a label or a weight: {Numerals.Count(Screening.RowCount - Screening.UsedRowCount, "row")}.";
        string columns = result switch
        {
            { LeftOut.Count: 0 } => "Every column was kept.",
            { Verdicts.Count: > 0 } => "The verdicts above cover the columns that were searched.",
            _ => "A column may tell much alone, and add nothing to those kept.",
        };
        return Page.Section(
            "What was left out, and why",
            $"{rows} {columns}",
            Html.If(groups.Count > 0, $"""<div class="reasons">{Page.Table($"<th>Why</th><th>Columns</th>", groups.Select(Row))}</div>"""));
    }

    private Html Proof() => result switch
    {
        { Additive: { } additive } => LackOfProof(additive),
        { Shortlist: { } shortlist } => ShortlistSection.Of(result, shortlist, spell),
        _ => AdditiveProof(),
    };

    private Html LackOfProof(TableSelectionResult additive) => Page.Section(
        "Why there is no proof",
        $"{result.Certificate}",
        Page.Facts(
        [
            ("Status", $"{result.Status}"),
            ("Loss of the selection", $"{result.CrossValidationLoss:G7}"),
            ("Without interactions", $"{additive.CrossValidationLoss:G7}, with {string.Join(", ", additive.SelectedColumns)}"),
        ]));

    private Html AdditiveProof() => ProofSection.Of(
        result.Status == SelectionStatus.Optimal,
        result.Certificate,
        [
            ("Status", $"{result.Status}"),
            ("Loss of the selection", $"{result.CrossValidationLoss:G7}"),
            ("No selection is below", $"{result.LowerBound:G7}"),
        ]);

    private (string, string)[] Settings() =>
    [
        ("Seed", $"{result.Seed}"),
        ("Folds", result.RepeatCount == 1 ? $"{result.FoldCount}" : $"{result.FoldCount}, dealt {result.RepeatCount} times"),
        (result.IsRefitted ? "Searched model" : "Model", $"ridge regression with γ = {Numerals.Short(result.Gamma)}, on numbers "
            + (result.Shortlist is { } shortlist ? ShortlistSection.Form(shortlist) : Describe(result.Form))
            + (result.Additive is null ? "" : ", and a Gaussian term")),
        .. result.IsRefitted ? [("Final fit", DescribeFinalFit())] : Array.Empty<(string, string)>(),
        ("Loss", "the squared error of the held-out rows"
            + (result.ColumnPrice > 0 ? $", plus {Numerals.Short(result.ColumnPrice)} for each column" : "")),
        ("Time", $"{result.Elapsed.TotalSeconds:0.0} s"),
    ];

    private string DescribeFinalFit() =>
        $"the {result.Link.ToString().ToLowerInvariant()} link, "
        + $"with {Numerals.Count(result.Pairs.Count, "pair")} and a penalty for each term";

    private static string Describe(TableForm form) => form switch
    {
        TableForm.AsGiven => "as given",
        TableForm.Clipped => "clipped at their 1st and 99th percentiles",
        _ => "that may bend at their quartiles",
    };
}
