namespace CvFeatureSelection;

/// <summary>
/// Which of the selected columns are more than luck. Each is tested beside the others, and the weakest is dropped until the k that
/// are left all have p ≤ 0.05 · k / m, of m candidates in all: Benjamini and Hochberg's rule.
/// <para>
/// Among many candidates for few rows, a search finds sets of noise that fit so closely that each member seems to be needed beside
/// the others. So there the columns must first pass one by one, each beside only those that passed before it.
/// </para>
/// </summary>
internal sealed class Confirmation
{
    public const double FalseDiscoveryRate = 0.05;

    // With fewer rows for each candidate, the columns must first pass one by one.
    private const int LeastRowsPerCandidate = 4;

    private readonly Dictionary<EncodedColumn, double> pValues = [];
    private readonly int candidateCount;
    private readonly List<EncodedColumn> confirmed = [];

    private Confirmation(int candidateCount, ColumnTests tests)
    {
        this.candidateCount = candidateCount;
        Tests = tests;
    }

    /// <summary>The tests among the selected columns.</summary>
    public ColumnTests Tests { get; }

    public IReadOnlyList<EncodedColumn> Confirmed => confirmed;

    /// <summary>Of each selected column: beside the other confirmed ones, or beside those that were left when it failed.</summary>
    public IReadOnlyDictionary<EncodedColumn, double> PValues => pValues;

    /// <summary>Null if the deadline falls first.</summary>
    public static Confirmation? Of(TableProblem encoded, int[] subset, Deadline deadline)
    {
        var selected = encoded.Design.EncodingsOf(subset);
        int candidateCount = encoded.Shortlisting?.Candidates.Length ?? encoded.Design.Inputs.Length;
        try
        {
            var confirmation = new Confirmation(candidateCount, new(encoded.Rows, selected, deadline));
            if (encoded.IsOfWideTable || encoded.Rows.RowCount < LeastRowsPerCandidate * candidateCount)
            {
                confirmation.AdmitOneByOne(selected, deadline);
            }
            else
            {
                confirmation.confirmed.AddRange(selected);
            }

            confirmation.DropWeakest(deadline);
            return confirmation;
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            return null;
        }
    }

    /// <summary>The greatest p-value that passes among so many discoveries.</summary>
    public static double Level(int discoveries, int candidateCount) => FalseDiscoveryRate * discoveries / candidateCount;

    /// <summary>The strongest come first. A column that fails gets another try once others have passed.</summary>
    private void AdmitOneByOne(EncodedColumn[] selected, Deadline deadline)
    {
        Array.ForEach(selected, column => Test(column, deadline));
        int before;
        do
        {
            before = confirmed.Count;
            foreach (var column in selected.Except(confirmed).OrderBy(column => pValues[column]).ToList())
            {
                if (Test(column, deadline) <= Level(confirmed.Count + 1, candidateCount))
                {
                    confirmed.Add(column);
                }
            }
        }
        while (confirmed.Count > before);
    }

    /// <summary>After a drop, only the column that seems weakest is tested again. All are, before any is confirmed.</summary>
    private void DropWeakest(Deadline deadline)
    {
        var upToDate = new HashSet<EncodedColumn>();
        TestAll();
        while (confirmed.MaxBy(column => pValues[column]) is { } weakest)
        {
            if (upToDate.Add(weakest))
            {
                Test(weakest, deadline);
            }
            else if (!(pValues[weakest] <= Level(confirmed.Count, candidateCount)))
            {
                confirmed.Remove(weakest);
                upToDate.Clear();
            }
            else if (upToDate.Count < confirmed.Count)
            {
                TestAll();
            }
            else
            {
                return;
            }
        }

        void TestAll() => confirmed.FindAll(upToDate.Add).ForEach(column => Test(column, deadline));
    }

    private double Test(EncodedColumn column, Deadline deadline)
    {
        deadline.ThrowIfDue();
        double pValue = Tests.PValue(column, given: confirmed.Where(other => other != column));
        return pValues[column] = double.IsNaN(pValue) ? 1 : pValue;
    }
}
