using System.Collections;

namespace CvFeatureSelection;

/// <summary>The largest effects on each row. All terms of the same columns are one reason. A row is made when it is asked for.</summary>
internal sealed class ReasonRanking : IReadOnlyList<IReadOnlyList<Reason>>
{
    // A probability is held this far from 0 and 1, so that its log-odds are finite.
    private const double LeastProbability = 1e-300;

    private readonly TableModel model;
    private readonly NewRows rows;
    private readonly int count;

    // For each row, from the largest effect down: the index of the reason's columns, and its effect.
    private readonly int[] ranked;
    private readonly double[] effects;
    private readonly List<IReadOnlyList<string>> columnsOfReason = [];

    public ReasonRanking(TableModel model, NewRows rows, int most)
    {
        this.model = model;
        this.rows = rows;
        var reasons = model.Terms.GroupBy(term => string.Join('\0', term.Columns.Distinct().Order(StringComparer.Ordinal))).ToList();
        count = Math.Min(most, reasons.Count);
        ranked = new int[checked(rows.Count * count)];
        effects = new double[ranked.Length];

        var predicted = model.PredictRows(rows);
        foreach (var terms in reasons)
        {
            Rank(EffectsOf(terms, predicted), reason: columnsOfReason.Count);
            columnsOfReason.Add(terms.First().Columns.Distinct().ToReadOnly());
        }
    }

    public int Count => rows.Count;

    public IReadOnlyList<Reason> this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
            return Enumerable.Range(index * count, count).Select(slot =>
            {
                var columns = columnsOfReason[ranked[slot]];
                return new Reason(columns, columns.Select(name => rows.Column(name).GetText(index)).ToReadOnly(), effects[slot]);
            }).ToReadOnly();
        }
    }

    public IEnumerator<IReadOnlyList<Reason>> GetEnumerator() => Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The others are summed, since 1 less a probability near 1 has no digits left.</summary>
    private static double LogOdds(ReadOnlySpan<double> probabilities, int index)
    {
        double others = 0;
        for (int other = 0; other < probabilities.Length; other++)
        {
            others += other == index ? 0 : probabilities[other];
        }

        return Math.Log(Math.Max(probabilities[index], LeastProbability)) - Math.Log(Math.Max(others, LeastProbability));
    }

    private double[] EffectsOf(IEnumerable<TableTerm> terms, TablePrediction predicted)
    {
        double[] added = model.SumEffects(terms, rows);
        if (model.Link is IdentityLink or LogisticLink)
        {
            double slope = (model.Link as LogisticLink)?.Sigmoid.Slope ?? 1;
            return Array.ConvertAll(added, effect => slope * effect);
        }

        double[] with = predicted.Responses;
        double[] without = model.Link.ApplyToRows([.. predicted.RawScores.Zip(added, (score, effect) => score - effect)]);
        if (model.Task == TableTask.Regression)
        {
            return [.. with.Zip(without, (value, other) => value - other)];
        }

        int classCount = model.Classes.Count;
        var classes = model.Classes.ToList();
        double LogOddsIn(double[] all, int row) =>
            LogOdds(all.AsSpan(row * classCount, classCount), classes.IndexOf(predicted.Labels[row]));
        return [.. Enumerable.Range(0, Count).Select(row => LogOddsIn(with, row) - LogOddsIn(without, row))];
    }

    /// <summary>Inserts a reason among each row's largest. Of equal ones, the earlier stays ahead.</summary>
    private void Rank(double[] effectOfRow, int reason)
    {
        for (int row = 0; row < effectOfRow.Length; row++)
        {
            int first = row * count, end = first + count;
            int slot = first + Math.Min(reason, count);
            for (; slot > first && Math.Abs(effects[slot - 1]) < Math.Abs(effectOfRow[row]); slot--)
            {
                if (slot < end)
                {
                    (ranked[slot], effects[slot]) = (ranked[slot - 1], effects[slot - 1]);
                }
            }

            if (slot < end)
            {
                // Adding zero turns −0 into 0.
                (ranked[slot], effects[slot]) = (reason, effectOfRow[row] + 0.0);
            }
        }
    }
}
