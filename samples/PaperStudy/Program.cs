// Reproduces section 5 of Mori, Ikeda, Tamura, Takano and Miyashiro, "Cross-validation-based optimal feature selection for
// linear SVM classification", arXiv 2605.07089. See docs/internals/study.md.
using System.CommandLine;
using System.Diagnostics;
using CvFeatureSelection;
using PaperStudy;

var seeds = new Option<int>("--seeds") { Description = "The number of data sets for each SNR.", DefaultValueFactory = _ => 5 };
var folder = new Option<string>("--out") { Description = "The folder to write to.", DefaultValueFactory = _ => "artifacts/study" };
var gurobi = new Option<bool>("--gurobi") { Description = "Solve CV-SVM and CV-LS-SVM with Gurobi. Build with -p:GurobiVersion=..." };
var command = new RootCommand("Runs the published simulation study, and writes its results, table and figures.") { seeds, folder, gurobi };
command.SetAction(given =>
{
    try
    {
        Run(given.GetValue(seeds), given.GetValue(folder)!, given.GetValue(gurobi));
        return 0;
    }
    catch (Exception error) when (error is ArgumentException or GurobiException or IOException or UnauthorizedAccessException)
    {
        Console.Error.WriteLine(error.Message);
        return 1;
    }
});
return command.Parse(args).Invoke();

static void Run(int seeds, string folder, bool gurobi)
{
    if (seeds < 1)
    {
        throw new ArgumentException($"--seeds is {seeds}, but must be at least 1.");
    }

    var clock = Stopwatch.StartNew();
    string output = Directory.CreateDirectory(folder).FullName;

    // A silent pass first, so that no timed fit pays for compiling the code.
    new Study(1, useGurobi: false, TextWriter.Null).Run();
    var runs = new Study(seeds, gurobi, Console.Error).Run();

    string summary = Report.Summary(runs);
    Console.WriteLine(summary);
    File.WriteAllText(Path.Combine(output, "results.csv"), Report.Csv(runs));
    File.WriteAllText(Path.Combine(output, "summary.md"), summary);
    Figures.Save(runs, output);
    Console.WriteLine($"Wrote results.csv, summary.md and the figures to {output} in {clock.Elapsed.TotalSeconds:F1} s.");
}
