using System.Collections.Concurrent;
using System.Globalization;

namespace CvFeatureSelection.TestSupport;

/// <summary>Made-up sales in which the auto recipe finds every kind of term, with a label for each link.</summary>
public static class Shop
{
    /// <summary>The labels of the identity, log, logistic and softmax links.</summary>
    public static readonly string[] Labels = ["Margin", "Sales", "Busy", "Tier"];

    /// <summary>The columns whose terms ONNX and SQL cannot express.</summary>
    public static readonly string[] Texts = ["Stock", "Tags"];

    private static readonly double[] Prices = [0.99, 1.49, 1.99, 2.29, 2.79, 3.19, 3.99, 4.49];
    private static readonly string[] AllTags = ["new", "local", "organic", "frozen", "bulk", "gift", "vegan", "fair trade", "spicy"];
    private static readonly ConcurrentDictionary<(string, bool), TableModel> Models = new();

    /// <summary>The auto recipe's model, as it is after saving and loading.</summary>
    public static TableModel Model(string label, bool withTexts) => Models.GetOrAdd((label, withTexts), _ =>
    {
        var selector = new TableSelector().WithAutoRecipe().WithVerdicts(false).WithInteractionCheck(false).WithEstimate(false)
            .WithRepeats(1).WithThreads(1).WithExcludedColumns(Labels.Except([label]).Concat(withTexts ? [] : Texts));
        return TableModel.FromJson(selector.Fit(FeatureTable.FromRecords(Sales(2000, seed: 0, withTexts)), label).Model.ToJson());
    });

    /// <summary>The kinds of a model's terms, with a grid's as that of its axis.</summary>
    public static IEnumerable<string> KindsOf(TableModel model) =>
        model.Terms.Select(term => term is GridTerm grid ? $"{grid.Axis.Kind} of {grid.Columns[0]}" : term.Kind);

    /// <param name="count">The number of rows.</param>
    /// <param name="seed">Their seed.</param>
    /// <param name="withTexts">Whether the <see cref="Texts"/> bear on the labels.</param>
    public static Sale[] Sales(int count, int seed, bool withTexts)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => Draw(random, withTexts))];
    }

    private static Sale Draw(Random random, bool withTexts)
    {
        var when = new DateTime(2021, 1, 1).AddHours(random.Next(3 * 365 * 24));
        bool isEvening = when.Hour is >= 17 and <= 20, isSunday = when.DayOfWeek == DayOfWeek.Sunday;
        int price = random.Next(Prices.Length), region = random.Next(3);
        double rating = random.Next(6) == 0 ? -999 : random.Next(1, 11);
        double discount = random.Next(3) == 0 ? 0.1 : Math.Round(1 + 9 * random.NextDouble(), 2);
        double size = Math.Round(2 * random.NextDouble() - 1, 3), stock = Math.Round(10 * random.NextDouble(), 1);
        string[] tags = [.. random.GetItems(AllTags, 4).Distinct()];

        double ofTime = (isEvening ? 1.5 : 0) + (isSunday ? -1.5 : 0) + Math.Sin(Math.Tau * when.DayOfYear / 365);
        double ofNumbers = (price % 2 == 0 ? 0.8 : -0.8) + (rating < 0 ? 1.5 : 0.2 * (rating - 5)) + (discount < 1 ? 2 : 0.2 * discount);
        double ofPair = 0.5 * region + size * (region == 0 ? 3 : -0.5);
        double ofTexts = (stock < 2 ? -2 : 0.1 * stock) + (tags.Contains("gift") ? 2 : 0);
        double level = ofTime + ofNumbers + ofPair + (withTexts ? ofTexts : 0) + random.NextDouble() - 0.5;
        return new()
        {
            When = when,
            Price = Prices[price],
            Rating = rating,
            Discount = discount,
            Size = random.Next(50) == 0 ? double.NaN : size,
            Region = new[] { "north", "south", "it's west" }[region],
            Stock = stock < 2 ? "<2" : stock.ToString(CultureInfo.InvariantCulture),
            Tags = string.Join(';', tags),
            Margin = level,
            Sales = 100 * Math.Exp(level / 3),
            Busy = level > 2.5 ? "yes" : "no",
            Tier = level switch { < 1.5 => "low", < 3.5 => "middle", _ => "high" },
        };
    }

    public sealed class Sale
    {
        public DateTime When { get; set; }
        public double Price { get; set; }
        public double Rating { get; set; }
        public double Discount { get; set; }
        public double Size { get; set; }
        public string Region { get; set; }
        public string Stock { get; set; }
        public string Tags { get; set; }
        public double Margin { get; set; }
        public double Sales { get; set; }
        public string Busy { get; set; }
        public string Tier { get; set; }
    }
}
