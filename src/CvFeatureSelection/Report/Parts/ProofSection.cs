namespace CvFeatureSelection;

/// <summary>Says what a certificate covers, so that "Optimal" is not taken for a verdict on the model.</summary>
internal static class ProofSection
{
    /// <param name="isProven">Whether the search ended with a proof.</param>
    /// <param name="certificate">What is proven, or how far the search got.</param>
    /// <param name="facts">The figures behind it.</param>
    /// <param name="more">What else belongs in the section.</param>
    public static Html Of(bool isProven, string certificate, IEnumerable<(string Name, string Value)> facts, Html? more = null) =>
        Page.Section(
        isProven ? "What the proof does and does not say" : "How far the search got",
        $"Most selectors add or drop one column at a time. This search bounds every combination, so it can tell when none is better.",
        (Html)$"""
        <div class="figures">
        <div><h3>It says</h3><p>{certificate}</p>
        {Page.Facts(facts)}</div>
        <div><h3>It does not say</h3><ul>
        <li><b>That the model is good.</b> The best of poor columns is still poor. The scores on unseen rows judge that.</li>
        <li><b>That no other choice would do.</b> Other rows or another seed can favour a close rival.</li>
        <li><b>That these columns cause anything,</b> or that the others are unrelated to the label.</li>
        <li><b>That no other kind of model would do better,</b> such as one in which columns act together.</li>
        </ul></div>
        </div>
        """,
        more ?? Html.None);
}
