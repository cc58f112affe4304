using CvFeatureSelection;

namespace Manual;

/// <summary>The examples of docs/tables.md and docs/table-models.md, and the README's first, on made-up customers.</summary>
internal static class Tables
{
    public static void Run()
    {
        var random = new Random(1);
        Customer[] customers = [.. Enumerable.Range(0, 400).Select(id => Make(id, random))];
        Readme(customers, customers[..3]);
        Options(FeatureTable.FromRecords(customers));
        Model(FeatureTable.FromRecords(customers[..3]));
    }

    private static void Readme(Customer[] customers, Customer[] newCustomers)
    {
        var result = new TableSelector().Fit(FeatureTable.FromRecords(customers), "Churn");
        Console.WriteLine(result);    // the columns by importance, an honest score, and the certificate
        var predicted = result.Model.Predict(FeatureTable.FromRecords(newCustomers));

        Console.WriteLine(predicted.Labels[0]);
        result.Model.Save("churn.json");
    }

    private static void Options(FeatureTable table)
    {
        var result = new TableSelector()
            .WithMaxColumns(3)
            .WithRequiredColumns("Plan")
            .WithTreatment("Branch", ColumnTreatment.Categories)
            .WithTimeColumn("Joined")
            .WithAlternatives(5)
            .Fit(table, "Churn");
        Console.WriteLine(result.Screening);
        Console.WriteLine(string.Join(Environment.NewLine, result.Alternatives));
    }

    private static void Model(FeatureTable newRows)
    {
        var model = TableModel.Load("churn.json").WithCut(0.3);
        var predicted = model.Predict(newRows);
        Console.WriteLine($"{predicted.Labels[0]}, with P({model.Classes[1]}) = {predicted.Probabilities[0][1]:F2}");
        foreach (var part in model.Contributions(newRows))
        {
            Console.WriteLine($"{part.Term.Columns[0]} adds {part.Effects[0][0]:F2} to the first row's score");
        }
    }

    private static Customer Make(int id, Random random)
    {
        int age = random.Next(18, 80);
        string plan = random.GetItems(["basic", "plus", "gold"], 1)[0];
        double risk = Math.Abs(age - 50) / 40.0 + (plan == "basic" ? 0.3 : -0.1);
        decimal? spend = random.Next(10) == 0 ? null : random.Next(2000, 9000) / 100m;
        return new(id, age, plan, spend, random.Next(1, 6), new DateOnly(2020, 1, 1).AddDays(random.Next(1500)),
            random.NextDouble() < risk);
    }

    private sealed record Customer(int Id, int Age, string Plan, decimal? Spend, int Branch, DateOnly Joined, bool Churn);
}
