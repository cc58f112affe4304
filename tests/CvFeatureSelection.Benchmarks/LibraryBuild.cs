using System.Data;
using System.Reflection;
using System.Runtime.Loader;

namespace CvFeatureSelection.Benchmarks;

/// <summary>A build of the library, loaded on its own and called by reflection, so that two versions can take turns in a process.</summary>
internal sealed class LibraryBuild(string path)
{
    private readonly Assembly library = new AssemblyLoadContext(path).LoadFromAssemblyPath(Path.GetFullPath(path));

    /// <summary>A call that fits the case, and returns the status and the loss.</summary>
    public Func<(string Status, double Loss)> Prepare(Case problem)
    {
        object selector = Activator.CreateInstance(TypeNamed(problem.Hinge ? nameof(CvSvmSelector) : nameof(CvLsSvmSelector)));
        selector = With(selector, nameof(CvSvmSelector.WithFoldAssignment), problem.Data.Folds);
        selector = With(selector, nameof(CvSvmSelector.WithStandardization), problem.Standardize);
        selector = With(selector, nameof(CvSvmSelector.WithThreads), problem.Threads);
        selector = With(selector, nameof(CvSvmSelector.WithMaxFeatures), problem.MaxFeatures);
        selector = With(selector, nameof(CvSvmSelector.WithAlternatives), problem.Alternatives);
        if (problem.BestOfEachSize)
        {
            selector = selector.GetType().GetMethod(nameof(CvSvmSelector.WithBestOfEachSize)).Invoke(selector, []);
        }

        var matrix = TypeNamed(nameof(FeatureMatrix));
        var fit = selector.GetType().GetMethods()
            .First(method => method.Name == nameof(CvSvmSelector.Fit) && method.GetParameters()[0].ParameterType == matrix)
            .MakeGenericMethod(typeof(int));
        return () =>
        {
            object x = Activator.CreateInstance(matrix, args: [problem.Data.X, null]);
            return Outcome(fit.Invoke(selector, [x, problem.Data.Y, CancellationToken.None]));
        };
    }

    /// <summary>The same for a default fit of a table, whose last column is the label, and for scoring its rows with the model.</summary>
    public Func<(string Status, double Loss)> Prepare(DataTable rows)
    {
        object table = TypeNamed(nameof(FeatureTable)).GetMethod(nameof(FeatureTable.FromDataTable)).Invoke(null, [rows]);
        object selector = Activator.CreateInstance(TypeNamed(nameof(TableSelector)));
        var fit = selector.GetType().GetMethod(nameof(TableSelector.Fit));
        var predict = TypeNamed(nameof(TableModel)).GetMethod(nameof(TableModel.Predict));
        return () =>
        {
            object result = fit.Invoke(selector, [table, rows.Columns[rows.Columns.Count - 1].ColumnName, CancellationToken.None]);
            predict.Invoke(Read(result, nameof(TableSelectionResult.Model)), [table]);
            return Outcome(result);
        };
    }

    /// <summary>A call that scores so many rows, which repeat these, with a saved model.</summary>
    public Func<object> PreparePrediction(string modelJson, DataTable rows, int rowCount)
    {
        object some = TypeNamed(nameof(FeatureTable)).GetMethod(nameof(FeatureTable.FromDataTable)).Invoke(null, [rows]);
        object table = TypeNamed(nameof(FeatureTable)).GetMethod(nameof(FeatureTable.TakeRows))
            .Invoke(some, [Enumerable.Range(0, rowCount).Select(row => row % rows.Rows.Count)]);
        object model = TypeNamed(nameof(TableModel)).GetMethod(nameof(TableModel.FromJson)).Invoke(null, [modelJson]);
        var predict = TypeNamed(nameof(TableModel)).GetMethod(nameof(TableModel.Predict));
        return () => predict.Invoke(model, [table]);
    }

    private static (string Status, double Loss) Outcome(object result) =>
        ($"{Read(result, nameof(ICvResult.Status))}", (double)Read(result, nameof(ICvResult.CrossValidationLoss)));

    private static object With(object selector, string option, object value) =>
        selector.GetType().GetMethod(option, [value.GetType()]).Invoke(selector, [value]);

    private static object Read(object result, string property) => result.GetType().GetProperty(property).GetValue(result);

    private Type TypeNamed(string name) => library.GetType($"{nameof(CvFeatureSelection)}.{name}", throwOnError: true);
}
