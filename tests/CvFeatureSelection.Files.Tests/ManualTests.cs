namespace CvFeatureSelection.Files.Tests;

public class ManualTests
{
    [Fact]
    public void Example_of_the_manual_reads_both_files()
    {
        string path = Table.PathOf("small.csv");
        string workbookPath = Path.Combine(AppContext.BaseDirectory, "samples", "visits.xlsx");

        FeatureTable table = TableFile.Read(path);

        var options = new TableFileOptions { Sheet = "Visits", HeaderLine = 3, OnNote = Console.WriteLine };
        FeatureTable visits = TableFile.Read(workbookPath, options);

        table["x3"].Numbers.ToArray().Should().Equal(Table.Load("small.csv").X.Select(row => row[3]));
        visits.ColumnNames.Should().Equal("region", "visit", "paid", "amount", "note");
    }

    [Fact]
    public void Example_of_the_manual_reads_samples_in_columns()
    {
        string genesPath = Path.Combine(AppContext.BaseDirectory, "samples", "genes.csv");

        FeatureTable genes = TableFile.Read(genesPath, new TableFileOptions { KnownColumns = ["status"] });

        genes.ColumnNames.Should().Equal("sample", "status", "G1");
    }
}
