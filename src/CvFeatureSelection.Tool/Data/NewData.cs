using CvFeatureSelection.Tool.Files;

namespace CvFeatureSelection.Tool.Data;

/// <summary>A table as a saved model takes it. Only the columns that the model selected are read; the other features stay 0.</summary>
internal sealed class NewData
{
    public NewData(Table table, LinearModel<string> model, bool dropMissing, bool allowUnknown, Action<string> note)
    {
        var needed = Needed(model).Select(input => (input.Variable, input.First, Column: table.Find(input.Variable.Column))).ToList();
        string[] absent = [.. needed.Where(input => input.Column is null).Select(input => input.Variable.Column)
            .Where(name => !(table.IsSparse && LibSvmFile.IsFeature(name)))];
        if (absent.Length > 0)
        {
            throw new InputException($"{table.Path} lacks {Words.Count(absent.Length, "column")} that the model needs: "
                + $"{string.Join(", ", absent.Select(name => Words.Quote(name)))}. Its columns are {Words.List(table.Columns)}.");
        }

        needed.RemoveAll(input => input.Column is null);
        if (needed.GroupBy(input => input.Column, input => input.Variable.Column).FirstOrDefault(names => names.Count() > 1) is { } shared)
        {
            throw new InputException($"The model needs each of the columns {Words.List(shared)}, but {table.Path} has only one of them.");
        }

        Rows = table.CompleteRows([.. needed.Select(input => (input.Column!, input.Variable.Categories))], dropMissing, note);
        Limits.CheckShape(table.Path, Rows.Length, model.FeatureNames.Count);
        double[][] x = Array.ConvertAll(Rows, _ => new double[model.FeatureNames.Count]);
        foreach (var (variable, first, column) in needed)
        {
            int unknown = 0;
            variable.Encode(table, column!, Rows, x, first, row => unknown += allowUnknown ? 1 : throw table.Error(row, column!,
                $"is none of the model's categories {Words.List(variable.Categories!)}. Correct it, or pass --allow-unknown."));
            if (unknown > 0)
            {
                note($"Column {Words.Quote(variable.Column)} has an unknown category in {Words.Count(unknown, "row")}.");
            }
        }

        X = x;
    }

    public FeatureMatrix X { get; }

    /// <summary>The table's row for each row of <see cref="X"/>.</summary>
    public int[] Rows { get; }

    private static IEnumerable<(Variable Variable, int First)> Needed(LinearModel<string> model)
    {
        var selected = model.SelectedIndices.ToHashSet();
        int first = 0;
        foreach (var variable in Variable.Load(model))
        {
            if (Enumerable.Range(first, variable.Features.Length).Any(selected.Contains))
            {
                yield return (variable, first);
            }

            first += variable.Features.Length;
        }
    }
}
