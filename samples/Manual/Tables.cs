using CvFeatureSelection;

namespace Manual;

/// <summary>The examples of README.md, docs/guide/tables.md and docs/guide/using-a-model.md, on made-up customers.</summary>
internal static class Tables
{
    public static void Run()
    {
        FromCsvToSavedModel();

        var table = TableFile.Read("customers.csv");
        SetOptions(table);
        UseModel(newRows: table.TakeRows([0, 1, 2]));
    }

    private static void FromCsvToSavedModel()
    {
        var table = TableFile.Read("customers.csv");
        var result = new TableSelector().WithAutoRecipe().Fit(table, "Churn");
        Console.WriteLine(result);    // the columns by importance, a score on unseen rows, and the certificate
        result.Model.Save("churn.json");
    }

    private static void SetOptions(FeatureTable table)
    {
        var selector = new TableSelector()
            .WithAutoRecipe()
            .WithTimeColumn("Joined")
            .WithTreatment("Branch", ColumnTreatment.Categories)
            .WithMaxColumns(3);
        var result = selector.Fit(table, "Churn");

        Console.WriteLine(result.Screening);
        Console.WriteLine(result);
    }

    private static void UseModel(FeatureTable newRows)
    {
        var model = TableModel.Load("churn.json");
        var predicted = model.Predict(newRows);
        Console.WriteLine($"{predicted.Labels[0]}, with P({model.Classes[1]}) = {predicted.Probabilities[0][1]:F2}");

        foreach (var part in model.Contributions(newRows))
        {
            Console.WriteLine($"{part.Term.Columns[0]} adds {part.Effects[0][0]:F2} to the first row's score");
        }
    }
}
