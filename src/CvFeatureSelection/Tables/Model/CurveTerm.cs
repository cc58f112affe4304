using System.Diagnostics;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>The effect of a number or a date: a broken line through its knots, which is 0 on average over the training rows.</summary>
public sealed class CurveTerm : TableTerm
{
    internal const string Name = "curve";

    private readonly QuantityReading reading;
    private readonly double[] knots, missingEffects;
    private readonly double[][] effects;

    internal CurveTerm(
        string column, QuantityReading reading, double[] knots, double[][] effects, double[] missingEffects, bool extrapolates)
        : base([column])
    {
        Debug.Assert(knots.Length > 0 && effects.All(ofScore => ofScore.Length == knots.Length), "Each knot has an effect.");
        this.reading = reading;
        this.knots = knots;
        this.effects = effects;
        this.missingEffects = missingEffects;
        Extrapolates = extrapolates;
        Effects = effects.Select(Array.AsReadOnly).ToReadOnly();
    }

    /// <inheritdoc/>
    public override string Kind => Name;

    /// <summary>Whether the column holds dates, which count as days since 1970-01-01, or times, as fractions of a day.</summary>
    public bool IsDate => reading is DateReading;

    /// <summary>The currency or unit that the column's text had, or the empty string.</summary>
    public string Unit => (reading as NumberReading)?.Unit ?? "";

    /// <summary>The values at which the line starts, bends and ends, ascending.</summary>
    public IReadOnlyList<double> Knots => Array.AsReadOnly(knots);

    /// <summary>For each of the model's scores, the effect at each knot.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Effects { get; }

    /// <summary>For each of the model's scores, the effect of a missing cell.</summary>
    public IReadOnlyList<double> MissingEffects => Array.AsReadOnly(missingEffects);

    /// <summary>Whether the line keeps its slope past the outer knots. Otherwise it goes flat.</summary>
    public bool Extrapolates { get; }

    /// <summary>Numbers that the line treats as missing: codes such as −999, or a common value that a <see cref="GridTerm"/> has.</summary>
    public IReadOnlyList<double> MissingNumbers => Array.AsReadOnly((reading as NumberReading)?.MissingNumbers ?? []);

    internal QuantityReading Reading => reading;

    internal override int LeastVersion => reading.LeastVersion;

    internal static CurveTerm ReadFields(JsonField field, int scoreCount)
    {
        double[] knots = ReadAscending(field["knots"]);
        return new(
            field["columns"].Items(1)[0].Text(),
            QuantityReading.Read(field["read"]),
            knots,
            ReadEffects(field, scoreCount, knots.Length),
            ReadNumbers(field["missing"], scoreCount),
            field["extrapolates"].Boolean());
    }

    internal override void AddTo(Span<double> scores, NewRows rows)
    {
        var values = rows.Read(Columns[0], reading).Span;
        for (int row = 0; row < values.Length; row++)
        {
            for (int score = 0; score < effects.Length; score++)
            {
                scores[row * effects.Length + score] += double.IsNaN(values[row]) ? missingEffects[score] : At(values[row], effects[score]);
            }
        }
    }

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WritePropertyName("read");
        reading.Write(json);
        json.WritePropertyName("knots");
        json.WriteNumbers(knots);
        WriteEffects(json, effects);
        json.WritePropertyName("missing");
        json.WriteNumbers(missingEffects);
        json.WriteBoolean("extrapolates", Extrapolates);
    }

    private double At(double value, double[] heights)
    {
        if (knots.Length == 1)
        {
            return heights[0];
        }

        int piece = 0;
        while (piece < knots.Length - 2 && value > knots[piece + 1])
        {
            piece++;
        }

        double reach = Extrapolates ? LargestSaved : 0;
        double along = Math.Clamp((value - knots[piece]) / (knots[piece + 1] - knots[piece]), -reach, 1 + reach);
        return heights[piece] + along * (heights[piece + 1] - heights[piece]);
    }
}
