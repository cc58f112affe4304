namespace CvFeatureSelection;

/// <summary>The report of a model's check on labelled rows.</summary>
/// <param name="evaluation">The check.</param>
/// <param name="missCost">What a missed positive costs, if that is known.</param>
/// <param name="spell">What the reader calls the options.</param>
internal sealed class EvaluationPage(TableEvaluation evaluation, double? missCost, CureSpelling spell)
{
    private const double UsualCoverage = 0.9;

    private TableModel Model => evaluation.Model;

    private Measure[] Measures => Measure.For(Model.Task);

    /// <summary>The share of the rows that lie in their 90% intervals, or null if the model has none.</summary>
    public static double? Coverage(TableEvaluation evaluation) =>
        evaluation.Model is { Task: TableTask.Regression, Training.Residuals.GreatestCoverage: >= UsualCoverage }
            ? evaluation.Coverage(UsualCoverage)
            : null;

    /// <summary>What else there is to say of the scores, in a sentence or none.</summary>
    public static string Remarks(TableEvaluation evaluation) => (Coverage(evaluation), evaluation.Model) switch
    {
        ({ } share, _) => $"The {Numerals.Percent(UsualCoverage)} intervals hold {Numerals.Percent(share)} of the rows.",
        (_, { Training.Scores: null } or { Training: null }) => "The model has no honest estimate to compare with.",
        (_, { Task: TableTask.Binary, Training.Cut: { } fitted } model) when fitted != model.Cuts[1] =>
            $"The cut is {Numerals.Short(model.Cuts[1])}, but the promised accuracies are at {Numerals.Short(fitted)}.",
        _ => "",
    };

    public string Render(string source, IReadOnlyList<string> notes) => Page.Frame(
        $"A check of the model of {Model.Label}",
        source,
        $"The model predicted {Html.Name(Model.Label)} in {Numerals.Count(evaluation.RowCount, "row")} whose label is known.",
        Page.Warnings(evaluation.Warnings, spell),
        Tiles(),
        Performance(),
        ProbabilitySection.Of(Model, evaluation.HeldOut, missCost),
        Origin(notes));

    private Html Tiles() => Page.Tiles(
        Page.Tile(Invariant($"{evaluation.RowCount:N0}"), "rows scored"),
        Page.Tile(Measures[0].Spell(evaluation.Score), $"{Measures[0].Name} on these rows"),
        evaluation.Promised is { } promised ? Page.Tile(Measures[0].Spell(promised.Score.Value), "promised in training") : Html.None);

    private Html Performance()
    {
        Html Row(Measure measure) => $"""
            {Page.Named(measure)}
            <td class="number"><b>{measure.Spell(evaluation.Scores)}</b></td>
            {Page.Number(evaluation.Promised is { } promised ? measure.Spell(promised) : "not known")}
            """;
        return Page.Section(
            "How well it predicts these rows",
            $"The promise is training's honest estimate, on rows that it held out. ± is one standard error. {Remarks(evaluation)}",
            Page.Table($"<th></th>{Page.NumberTitle("On these rows")}{Page.NumberTitle("Promised")}", Measures.Select(Row)),
            PredictionFigures.Of(evaluation.HeldOut, Model.Label));
    }

    private Html Origin(IReadOnlyList<string> notes)
    {
        (string, string)[] facts = Model.Training is not { } training ? [] :
        [
            ("Fitted to", Numerals.Count(training.RowCount, "row")),
            ("Their SHA-256", training.DataHash),
            ("Options", string.Join("; ", training.Options.Select(option => $"{option.Key}: {option.Value}"))),
            ("Status of the search", training.Status),
            ("Version", $"CvFeatureSelection {training.LibraryVersion}"),
        ];
        return Page.Section(
            "The model",
            Model.Columns.Count == 0 ? Html.Text("It reads no column.") : $"It reads {Html.Names(Model.Columns)}.",
            Page.Facts(facts),
            Html.If(notes.Count > 0, $"<h3>Notes</h3><ul>{Html.Each(notes, note => $"<li>{note}</li>")}</ul>"));
    }
}
