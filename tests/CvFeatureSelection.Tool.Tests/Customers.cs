namespace CvFeatureSelection.Tool.Tests;

/// <summary>
/// A made-up table with gaps, an id, a constant and noise. Its three labels depend on <c>age</c> and <c>plan</c> alone,
/// and <c>tenure</c> is <c>age</c> with some noise.
/// </summary>
internal static class Customers
{
    public const int RowCount = 240;

    public static string Csv(string label)
    {
        var random = new Random(3);
        string[] plans = ["basic", "plus", "pro"];
        var lines = Enumerable.Range(0, RowCount).Select(row =>
        {
            int age = random.Next(20, 70);
            int plan = random.Next(plans.Length);
            double score = (age - 45) / 10.0 + 1.2 * (plan - 1) + random.NextDouble() - 0.5;
            string value = label switch
            {
                "churn" => score > 0 ? "yes" : "no",
                "tier" => score switch { < -1 => "low", < 1 => "middle", _ => "high" },
                _ => FormattableString.Invariant($"{100 + 10 * score:F2}"),
            };
            string noise = row % 9 == 0 ? "NA" : $"{random.Next(100)}";
            return $"C-{row:000},{age},{plans[plan]},{age + random.Next(-6, 7)},{noise},EU,{value}\n";
        });
        return $"id,age,plan,tenure,noise,region,{label}\n" + string.Concat(lines);
    }
}
