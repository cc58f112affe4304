using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>The features that a model was fitted on, and those of them that it uses. It checks the rows given to the model.</summary>
/// <param name="Names">The names of all features, in the order of a row.</param>
/// <param name="Subset">The selected features, ascending.</param>
internal sealed record ModelFeatures(IReadOnlyList<string> Names, int[] Subset)
{
    public IReadOnlyList<int> SelectedIndices { get; } = Array.AsReadOnly(Subset);
    public IReadOnlyList<string> SelectedNames => Subset.Select(j => Names[j]).ToReadOnly();

    /// <summary>Reads the field <c>features</c>. The selected ones are those that have an entry in <paramref name="weights"/>.</summary>
    public static ModelFeatures Read(JsonField root, JsonField weights)
    {
        var list = root["features"];
        string[] names = Array.ConvertAll(list.Items(), item => item.Text());
        if (names.Length == 0)
        {
            throw list.Damaged("lists no features");
        }

        int repeat = LabelText.FirstRepeat(names);
        if (repeat >= 0)
        {
            throw list.Damaged($"lists '{names[repeat]}' twice");
        }

        var selected = weights.Entries().Select(entry => entry.Name).ToHashSet();
        if (selected.Except(names).FirstOrDefault() is { } unknown)
        {
            throw weights.Damaged($"has a weight for '{unknown}', which is not among the features");
        }

        return new(Array.AsReadOnly(names), [.. Enumerable.Range(0, names.Length).Where(j => selected.Contains(names[j]))]);
    }

    public void Write(Utf8JsonWriter json) => json.WriteTexts("features", Names);

    /// <summary>For each feature, whether it is selected.</summary>
    public IReadOnlyList<bool> Mask() => Names.Select((_, j) => Array.BinarySearch(Subset, j) >= 0).ToReadOnly();

    /// <summary>Copies the selected columns of each row.</summary>
    public double[][] Transform(FeatureMatrix x)
    {
        CheckColumns(x);
        return [.. Enumerable.Range(0, x.RowCount).Select(i => Array.ConvertAll(Subset, j => x.Row(i)[j]))];
    }

    /// <summary>Checks a batch's width, and its names if both it and the model have their own.</summary>
    public void CheckColumns(FeatureMatrix x)
    {
        ArgumentNullException.ThrowIfNull(x);
        CheckWidth(x.ColumnCount);
        if (!x.HasNames || Names.SequenceEqual(FeatureMatrix.DefaultNames(Names.Count)))
        {
            return;
        }

        for (int j = 0; j < Names.Count; j++)
        {
            if (x.Names[j] != Names[j])
            {
                throw new ArgumentException(Invariant($"Column {j} is '{x.Names[j]}', but the model has '{Names[j]}' there."), nameof(x));
            }
        }
    }

    /// <summary>Checks one row, and applies a function of the model to it.</summary>
    public TResult Apply<TResult>(double[] row, RowFunction<TResult> function)
    {
        ArgumentNullException.ThrowIfNull(row);
        CheckWidth(row.Length);
        CheckValues(row, null);
        return function(row, null);
    }

    /// <summary>Checks a batch, and applies a function of the model to each row.</summary>
    public TResult[] Apply<TResult>(FeatureMatrix x, RowFunction<TResult> function)
    {
        CheckColumns(x);
        var results = new TResult[x.RowCount];
        for (int i = 0; i < results.Length; i++)
        {
            CheckValues(x.Row(i), i);
            results[i] = function(x.Row(i), i);
        }

        return results;
    }

    private void CheckWidth(int width)
    {
        if (width != Names.Count)
        {
            throw new ArgumentException(
                Invariant($"A row has {width} values, but the model was fitted on {Names.Count}. Pass all features, selected or not."));
        }
    }

    private void CheckValues(ReadOnlySpan<double> row, int? index)
    {
        for (int j = 0; j < row.Length; j++)
        {
            if (!double.IsFinite(row[j]))
            {
                string whose = index is null ? "The row's" : Invariant($"Row {index},");
                throw new ArgumentException(
                    Invariant($"{whose} column {j} ('{Names[j]}') is {row[j]}. Fill missing and infinite values before predicting."));
            }
        }
    }
}

/// <summary>What a model computes from a checked row. The row's index in its batch, if it has one, is for messages.</summary>
internal delegate TResult RowFunction<out TResult>(ReadOnlySpan<double> row, int? index);
