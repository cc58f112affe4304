namespace CvFeatureSelection;

/// <summary>What a table's column is used as.</summary>
public enum ColumnUse
{
    /// <summary>A candidate that holds numbers.</summary>
    Number,

    /// <summary>A candidate that holds Booleans, or text with two values.</summary>
    TwoValues,

    /// <summary>A candidate that holds dates or times, which count as days.</summary>
    Date,

    /// <summary>A candidate that holds categories.</summary>
    Categories,

    /// <summary>Screening left it out, as an id, a constant or a copy.</summary>
    LeftOut,

    /// <summary>The caller excluded it.</summary>
    Excluded,

    /// <summary>It is what the model predicts.</summary>
    Label,

    /// <summary>It weights the rows.</summary>
    Weight,

    /// <summary>It names groups of rows that share a fold.</summary>
    Group,

    /// <summary>It orders the rows in time.</summary>
    Time,

    /// <summary>It names each row's fold.</summary>
    Fold,

    /// <summary>A candidate that holds free text or lists of tags, and acts through its words.</summary>
    Words,
}

/// <summary>What was decided about one column of a table, and why.</summary>
public sealed class ScreenedColumn
{
    internal ScreenedColumn(string name, ColumnUse use, string reason, int missingCount)
    {
        Name = name;
        Use = use;
        Reason = reason;
        MissingCount = missingCount;
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>What it is used as.</summary>
    public ColumnUse Use { get; }

    /// <summary>Whether the search may select it.</summary>
    public bool IsCandidate => Use is ColumnUse.Number or ColumnUse.TwoValues or ColumnUse.Date or ColumnUse.Categories or ColumnUse.Words;

    /// <summary>What was found in it, as a phrase such as "numbers in 'kg'" or "a copy of 'height' in other units".</summary>
    public string Reason { get; }

    /// <summary>How many of a candidate's cells count as missing, in the rows used; 0 for any other column.</summary>
    public int MissingCount { get; }

    /// <summary>The name and the reason.</summary>
    public override string ToString() => Use == ColumnUse.LeftOut ? $"{Name}: left out, {Reason}" : $"{Name}: {Reason}";
}
