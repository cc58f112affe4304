// Solves one problem with the built-in search and with Gurobi. Usage: dotnet run [features]
// The default of 12 features fits a size-limited licence.
using System.Globalization;
using CvFeatureSelection;

int features = args is [string count] ? int.Parse(count, CultureInfo.InvariantCulture) : 12;
var data = SyntheticData.Generate(rows: 60, features);

try
{
    bool agree = Compare(new CvSvmSelector()) & Compare(new CvLsSvmSelector());
    Console.WriteLine(agree ? "Both solvers prove the same optima." : "The solvers do not prove the same optima.");
    return agree ? 0 : 1;
}
catch (GurobiException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}

bool Compare<T>(CvSelector<T> selector)
    where T : CvSelector<T>
{
    var builtIn = selector.Fit(data.X, data.Y);
    var gurobi = selector.UseGurobi().Fit(data.X, data.Y);

    Console.WriteLine(selector.Name);
    foreach (var (solver, result) in new[] { ("built-in", builtIn), ("Gurobi", gurobi) })
    {
        Console.WriteLine(
            $"  {solver,-9} {result.Status,-10} loss {result.CrossValidationLoss:F6}  {result.Elapsed.TotalSeconds,7:F3} s  "
            + string.Join(", ", result.SelectedNames));
    }

    return (builtIn.Status, gurobi.Status) is (SelectionStatus.Optimal, SelectionStatus.Optimal)
        && builtIn.SelectedIndices.SequenceEqual(gurobi.SelectedIndices);
}
