namespace CvFeatureSelection;

/// <summary>What is proven of a wide table, which is at most the best of its shortlist.</summary>
internal static class ShortlistSection
{
    public static Html Of(TableSelectionResult result, Shortlist shortlist, CureSpelling spell)
    {
        const string Reason = "With so many columns, some set fits any rows by luck, and no bound can rule the others out.";
        if (!shortlist.IsSearched)
        {
            return Page.Section(
                "Why there is no proof",
                $"""
                {Reason} {result.Certificate} With <code>{spell(Cure.MaxColumns)}</code> at {SizeChoice.MostSearched} or less, the best of a
                shortlist is proven.
                """);
        }

        string[] passedOver = [.. shortlist.Columns.Except(result.SelectedColumns)];
        return Page.Section(
            shortlist.Status == SelectionStatus.Optimal ? "What the proof does and does not say" : "How far the search got",
            $"{Reason} So held-out rows chose the size and a shortlist, and the exact search tried the sets of that list.",
            (Html)$"""
            <div class="figures">
            <div><h3>It says</h3><p>{result.Certificate}</p>
            {Page.Facts([("Status of the shortlist", $"{shortlist.Status}"), ("Status of all columns", $"{result.Status}")])}</div>
            <div><h3>It does not say</h3><ul>
            <li><b>That no other column would do as well.</b> With few rows, many sets predict about equally.</li>
            <li><b>That the model is good.</b> All rows chose the shortlist, so its loss flatters it.
            The scores on unseen rows judge that.</li>
            <li><b>That these columns cause anything,</b> or that the others are unrelated to the label.</li>
            </ul></div>
            </div>
            """,
            Html.If(passedOver.Length > 0, $"<h3>On the shortlist, but not kept</h3><p>{Html.Names(passedOver)}</p>"));
    }

    /// <summary>How the numbers were taken, worded to follow "on numbers".</summary>
    public static string Form(Shortlist shortlist) =>
        (shortlist.IsParetoScaled ? "scaled by the root of their spread" : "standardised")
        + (shortlist.UsesPresence ? ", with counts as present or absent" : "");
}
