namespace CvFeatureSelection;

/// <summary>How a caller wants a table's column read, whatever screening would make of it.</summary>
public enum ColumnTreatment
{
    /// <summary>As numbers. Other cells count as missing.</summary>
    Number,

    /// <summary>As categories, even if the cells are numbers or nearly all differ.</summary>
    Categories,

    /// <summary>As dates, of which 03/04/2024 is in April.</summary>
    DayFirstDate,

    /// <summary>As dates, of which 03/04/2024 is in March.</summary>
    MonthFirstDate,

    /// <summary>As free text or lists of tags, with an effect for each of the commonest words.</summary>
    Words,
}
