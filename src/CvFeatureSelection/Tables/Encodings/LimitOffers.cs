namespace CvFeatureSelection;

/// <summary>Offers censored cells, which the curve takes at their limit, an indicator for each side.</summary>
internal static class LimitOffers
{
    public static IEnumerable<EncodedColumn> Offer(EncodedColumn present)
    {
        bool hasSides = Array.Exists(present.Blocks, block => block.Encoding is CategoryEncoding);
        if (hasSides
            || present.Column is not QuantityColumn { Reading: NumberReading { ReadsLimits: true }, Candidate.Direction: 0 } column)
        {
            return [];
        }

        var cellsOfSide = new TextCensus(column.Candidate.Column).Entries
            .AggregateBy(entry => LimitText.SideOf(entry.Text), seed: 0, (cells, entry) => cells + entry.Count);
        string[] names = [.. cellsOfSide.OrderByDescending(side => side.Value).Select(side => side.Key)];
        var sides = (CategoryColumn)ReadColumn.Of(column.Candidate, new CategoryReading(names, CategoryMatch.Side));
        return [present.With(new CategoryEncoding(sides, keptCount: names.Length, hasReferenceLevel: true), sides)];
    }
}
