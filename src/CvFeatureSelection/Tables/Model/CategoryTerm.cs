using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>The effect of each category of a column, or of true and false. They are 0 on average over the training rows.</summary>
public sealed class CategoryTerm : TableTerm
{
    internal const string Name = "categories";

    private readonly CategoryReading reading;
    private readonly double[][] effects;
    private readonly double[] missingEffects, otherEffects;

    internal CategoryTerm(string column, CategoryReading reading, double[][] effects, double[] missingEffects, double[] otherEffects)
        : base([column])
    {
        this.reading = reading;
        this.effects = effects;
        this.missingEffects = missingEffects;
        this.otherEffects = otherEffects;
        Effects = effects.Select(Array.AsReadOnly).ToReadOnly();
    }

    /// <inheritdoc/>
    public override string Kind => Name;

    /// <summary>The categories that have an effect of their own: false before true, or else the commonest first.</summary>
    public IReadOnlyList<string> Categories => Array.AsReadOnly(reading.Names);

    /// <summary>For each of the model's scores, the effect of each category.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Effects { get; }

    /// <summary>For each of the model's scores, the effect of a missing cell.</summary>
    public IReadOnlyList<double> MissingEffects => Array.AsReadOnly(missingEffects);

    /// <summary>For each of the model's scores, the effect of any other category: one that was rare, or was never seen.</summary>
    public IReadOnlyList<double> OtherEffects => Array.AsReadOnly(otherEffects);

    internal CategoryReading Reading => reading;

    internal override int LeastVersion => reading.LeastVersion;

    internal static CategoryTerm ReadFields(JsonField field, int scoreCount)
    {
        var reading = CategoryReading.Read(field["read"], field["categories"].Items());
        return new(
            field["columns"].Items(1)[0].Text(),
            reading,
            ReadEffects(field, scoreCount, reading.Names.Length),
            ReadNumbers(field["missing"], scoreCount),
            ReadNumbers(field["other"], scoreCount));
    }

    internal override void AddTo(Span<double> scores, NewRows rows)
    {
        var indices = rows.Read(Columns[0], reading).Span;
        for (int row = 0; row < indices.Length; row++)
        {
            for (int score = 0; score < effects.Length; score++)
            {
                scores[row * effects.Length + score] += indices[row] switch
                {
                    double.NaN => missingEffects[score],
                    CategoryReading.Other => otherEffects[score],
                    var index => effects[score][(int)index],
                };
            }
        }
    }

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WritePropertyName("read");
        reading.Write(json);
        json.WriteTexts("categories", reading.Names);
        WriteEffects(json, effects);
        json.WritePropertyName("missing");
        json.WriteNumbers(missingEffects);
        json.WritePropertyName("other");
        json.WriteNumbers(otherEffects);
    }
}
