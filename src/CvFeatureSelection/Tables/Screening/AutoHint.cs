namespace CvFeatureSelection;

/// <summary>Something that the plain recipe passes over and the auto recipe would use.</summary>
/// <param name="Phrase">What that is, to follow "can use".</param>
/// <param name="Position">The column's place in the caller's table, if it concerns a candidate.</param>
internal sealed record AutoHint(string Phrase, int? Position)
{
    public static AutoHint Of(string phrase, Candidate column) => new($"{phrase} '{column.Name}'", column.Position);

    /// <summary>What the screening alone shows.</summary>
    /// <param name="screen">The columns, as the plain recipe has read them.</param>
    /// <param name="label">What is to be predicted.</param>
    /// <param name="isTaskSet">Whether the caller has said what kind of label that is.</param>
    public static IEnumerable<AutoHint> Find(ColumnScreen screen, TableLabel label, bool isTaskSet)
    {
        var texts = screen.LeftOut.Where(left => left is { Kind: WarningKind.RowCounter, Candidate.Column.Kind: FeatureColumnKind.Text });
        var censored = screen.Kept.OfType<QuantityColumn>().Where(column => column.Reading.MissingWords.Any(IsCensored));
        IEnumerable<AutoHint> hints =
        [
            .. texts.Where(left => TextColumn.HasWords(left.Candidate.Column)).Select(left => Of("the words of", left.Candidate)),
            .. censored.Select(column => Of("the limits in", column.Candidate)),
            .. CounterTrends.Find(screen, label).Select(counter => Of("the trend along", counter)),
        ];
        bool areCodes = !isTaskSet && LabelCodes.AreUnordered(label, screen.Kept);
        return areCodes
            ? hints.Prepend(new($"the numbers of '{label.Name}' as classes, since they are in no order", Position: null))
            : hints;
    }

    private static bool IsCensored(string word) =>
        LimitText.SideOf(word) != LimitText.Measured && NumberText.Parse(LimitText.WithoutSide(word), decimalComma: false) is not null;
}
