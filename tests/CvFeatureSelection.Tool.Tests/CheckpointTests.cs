namespace CvFeatureSelection.Tool.Tests;

public class CheckpointTests : CommandTest
{
    private string Checkpoint => PathOf("search.checkpoint");

    [Fact]
    public void Fit_with_no_time_of_its_own_has_the_saved_subset_and_bound()
    {
        Fit(Clean, "--checkpoint", Checkpoint, "--checkpoint-interval", "0.5", "--report", PathOf("report.html")).ShouldBeTheOptimum();

        var resumed = Fit(Clean, "--checkpoint", Checkpoint, "--time-limit", "0");

        resumed.Loss.Should().BeApproximately(Optimum.CrossValidationLoss, 1e-9);
        ((double)resumed.Json["lowerBound"]).Should().Be(resumed.Loss);
    }

    [Fact]
    public void Select_resumes_and_refuses_the_file_of_other_options()
    {
        string[] select = ["select", Save(Customers.Csv("churn")), "--label", "churn", "--json", "--checkpoint", Checkpoint];
        double loss = Run(select).Loss;

        Run([.. select, "--no-estimate", "--threads", "1"]).Loss.Should().Be(loss);
        Run([.. select, "--max-columns", "1"]).ShouldBeRefused("search.checkpoint*other options");
    }

    [Fact]
    public void File_of_other_data_or_of_another_kind_is_refused_and_kept()
    {
        Fit(Clean, "--checkpoint", Checkpoint).Succeeded();
        string notes = Save("My notes", "notes.txt");

        Fit(WithCell(2, 0, "7"), "--checkpoint", Checkpoint).ShouldBeRefused("search.checkpoint*other data");
        Fit(Clean, "--checkpoint", notes).ShouldBeRefused("notes.txt*another kind of file");
        File.ReadAllText(notes).Should().Be("My notes");
    }

    [Fact]
    public void Flags_that_do_not_go_together_are_refused()
    {
        Fit(Clean, "--checkpoint-interval", "5").ShouldBeRefused("--checkpoint-interval needs --checkpoint");
        Fit(Clean, "--checkpoint", Checkpoint, "--checkpoint-interval", "none").ShouldBeRefused("a number of seconds");
        Fit(Clean, "--checkpoint", Checkpoint, "--method", "lr-aic").ShouldBeRefused("--checkpoint*cv-");
        Fit(Clean, "--checkpoint", Checkpoint, "--out", Checkpoint).ShouldBeRefused("already reads or writes");
    }
}
