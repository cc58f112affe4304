using System.Collections;

namespace CvFeatureSelection;

/// <summary>Each selector's result, in the order given. All had the same outer folds, so their scores pair up fold by fold.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class SelectorComparison<TLabel> : IReadOnlyList<NestedCrossValidationResult<TLabel>>
    where TLabel : notnull
{
    private readonly IReadOnlyList<NestedCrossValidationResult<TLabel>> results;

    internal SelectorComparison(IEnumerable<NestedCrossValidationResult<TLabel>> results) => this.results = [.. results];

    /// <inheritdoc/>
    public int Count => results.Count;

    /// <inheritdoc/>
    public NestedCrossValidationResult<TLabel> this[int index] => results[index];

    /// <inheritdoc/>
    public IEnumerator<NestedCrossValidationResult<TLabel>> GetEnumerator() => results.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A table for people, of means ± standard deviations over the outer folds.</summary>
    public override string ToString()
    {
        int width = results.Select(result => result.Method.Length).Append("Method".Length).Max();
        string Line(string method, object auc, object accuracy, string features, object seconds) =>
            Invariant($"{method.PadRight(width)}  {auc,13}  {accuracy,13}  {features,12}  {seconds,8:F2}");
        return string.Join(Environment.NewLine, (string[])
        [
            Line("Method", "AUC", "Accuracy", "Features", "Seconds"),
            .. results.Select(row => Line(row.Method, row.Auc, row.Accuracy, row.SelectedCount.ToString("F1"), row.Elapsed.TotalSeconds)),
            .. results.SelectMany(result => result.Caveats()),
        ]);
    }
}
