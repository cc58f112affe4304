using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>How a row's probabilities become a class: the one whose probability most exceeds its cut, by ratio.</summary>
/// <param name="Classes">The classes; of two, the positive one is last.</param>
/// <param name="BaseRates">Each class's share of the training rows.</param>
/// <param name="Cuts">What each class's probability is divided by.</param>
internal sealed record ClassDecision(string[] Classes, double[] BaseRates, double[] Cuts)
{
    /// <summary>Equal cuts give the likeliest class.</summary>
    public static ClassDecision Likeliest(string[] classes, double[] baseRates) =>
        new(classes, baseRates, Array.ConvertAll(classes, _ => 1.0 / classes.Length));

    public static double CheckCut(double probability) => probability is >= 0 and <= 1
        ? probability
        : throw new ArgumentOutOfRangeException(nameof(probability), Invariant($"The cut is {probability}, but must be from 0 to 1."));

    /// <summary>To flag a row costs 1 − p in expectation, and to pass it costs p times the cost of a miss.</summary>
    public static double CutOfMissCost(double cost) => cost > 0 && double.IsFinite(cost)
        ? 1 / (1 + cost)
        : throw new ArgumentOutOfRangeException(nameof(cost), Invariant($"The cost of a miss is {cost}, but must be finite and above 0."));

    public static ClassDecision Read(JsonField root, TableTask task)
    {
        var list = root["classes"];
        string[] classes = Array.ConvertAll(task == TableTask.Binary ? list.Items(2) : list.Items(), item => item.Text());
        if (classes.Length < 2 || classes.Distinct().Count() < classes.Length)
        {
            throw list.Damaged("must name two or more different classes");
        }

        return new(classes, ReadShares(root["baseRates"], classes.Length), ReadShares(root["cuts"], classes.Length));
    }

    public string Decide(ReadOnlySpan<double> probabilities, TableTask task)
    {
        if (task == TableTask.Binary)
        {
            return Classes[probabilities[1] >= Cuts[1] ? 1 : 0];
        }

        int best = 0;
        for (int index = 1; index < Classes.Length; index++)
        {
            best = Lead(probabilities, index) > Lead(probabilities, best) ? index : best;
        }

        return Classes[best];
    }

    /// <summary>The class that is spelled most like some tidy text, or null.</summary>
    public string? Find(string text)
    {
        foreach (var match in (CategoryMatch[])[CategoryMatch.Exact, CategoryMatch.Loose, CategoryMatch.Boolean])
        {
            string key = CategoryReading.Key(text, match);
            bool applies = match != CategoryMatch.Boolean || Classes.Length == 2;
            if (applies && Array.FindAll(Classes, name => CategoryReading.Key(name, match) == key) is [var only])
            {
                return only;
            }
        }

        return null;
    }

    public void WriteFields(Utf8JsonWriter json)
    {
        json.WriteTexts("classes", Classes);
        json.WritePropertyName("baseRates");
        json.WriteNumbers(BaseRates);
        json.WritePropertyName("cuts");
        json.WriteNumbers(Cuts);
    }

    private static double[] ReadShares(JsonField list, int count)
    {
        double[] shares = TableTerm.ReadNumbers(list, count);
        return Array.TrueForAll(shares, share => share is >= 0 and <= 1) ? shares : throw list.Damaged("must hold numbers from 0 to 1");
    }

    /// <summary>A class that had no training rows has a base rate of 0, and is never predicted by it.</summary>
    private double Lead(ReadOnlySpan<double> probabilities, int index) => Cuts[index] > 0 ? probabilities[index] / Cuts[index] : 0;
}
