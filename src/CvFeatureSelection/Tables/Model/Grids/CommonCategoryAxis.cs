using System.Text.Json;

namespace CvFeatureSelection;

/// <inheritdoc cref="GridKind.Categories"/>
internal sealed class CommonCategoryAxis(CategoryReading reading) : GridAxis(GridKind.Categories, reading.Names.Length + 1)
{
    public int OtherNode => reading.Names.Length;

    internal override ColumnReading Reading => reading;

    /// <summary>In training the cells are indices of all the categories, of which these are the first.</summary>
    private protected override GridPlace Place(double value) => GridPlace.At(value >= 0 && value < OtherNode ? (int)value : OtherNode);

    private protected override IEnumerable<string> Names() => reading.Names.Append(OtherName);

    private protected override void WriteFields(Utf8JsonWriter json) => json.WriteTexts("categories", reading.Names);
}
