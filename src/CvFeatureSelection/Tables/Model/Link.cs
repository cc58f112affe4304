using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>How a row's scores become what a model predicts: a number, or a probability for each class.</summary>
internal abstract record Link
{
    public abstract TableTask Task { get; }

    /// <summary>How many scores a row has.</summary>
    public virtual int ScoreCount => 1;

    /// <summary>How many responses they become.</summary>
    public virtual int ResponseCount => ScoreCount;

    /// <summary>The first version of the saved format that can hold it.</summary>
    public virtual int LeastVersion => ModelVersions.First;

    /// <summary>The link of a saved model, from the fields of its root.</summary>
    public static Link Read(JsonField root, TableTask task, int classCount) => task switch
    {
        TableTask.Binary => new LogisticLink(Sigmoid.Read(root["calibration"])),
        TableTask.Multiclass => new SoftmaxLink(Softmax.Read(root["calibration"], classCount)),
        _ => root.Optional("link") is { } link ? LogLink.Read(link) : new IdentityLink(),
    };

    public abstract void Apply(ReadOnlySpan<double> scores, Span<double> responses);

    /// <summary>The responses of scores that lie row after row, likewise.</summary>
    public virtual double[] ApplyToRows(double[] scores)
    {
        int scoreCount = ScoreCount, responseCount = ResponseCount;
        int rowCount = scores.Length / scoreCount;
        double[] responses = new double[checked(rowCount * responseCount)];
        for (int row = 0; row < rowCount; row++)
        {
            Apply(scores.AsSpan(row * scoreCount, scoreCount), responses.AsSpan(row * responseCount, responseCount));
        }

        return responses;
    }

    /// <summary>Writes the fields that <see cref="Read"/> needs.</summary>
    public abstract void WriteFields(Utf8JsonWriter json);
}

/// <summary>The score is the predicted number.</summary>
internal sealed record IdentityLink : Link
{
    public override TableTask Task => TableTask.Regression;

    public override void Apply(ReadOnlySpan<double> scores, Span<double> responses) => scores.CopyTo(responses);

    public override double[] ApplyToRows(double[] scores) => scores;

    public override void WriteFields(Utf8JsonWriter json)
    {
    }
}

/// <summary>The score is the logarithm of the predicted number.</summary>
/// <param name="Ceiling">The score is held to this, since an exponential turns a slight extrapolation into an absurd one.</param>
internal sealed record LogLink(double Ceiling) : Link
{
    private const string Name = "log";

    // A greater score's exponential would overflow.
    private const double GreatestCeiling = 700;

    public override TableTask Task => TableTask.Regression;
    public override int LeastVersion => ModelVersions.AutoRecipe;

    public static LogLink Read(JsonField field) => field["kind"].Text() == Name
        ? new(field["ceiling"].Number(GreatestCeiling))
        : throw field["kind"].Damaged($"must be '{Name}'");

    public override void Apply(ReadOnlySpan<double> scores, Span<double> responses) =>
        responses[0] = Math.Exp(Math.Min(scores[0], Ceiling));

    public override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteStartObject("link");
        json.WriteString("kind", Name);
        json.WriteNumber("ceiling", Ceiling);
        json.WriteEndObject();
    }
}

/// <summary>One score gives the probabilities of two classes, of which the second is the positive one.</summary>
internal sealed record LogisticLink(Sigmoid Sigmoid) : Link
{
    public override TableTask Task => TableTask.Binary;
    public override int ResponseCount => 2;

    public override void Apply(ReadOnlySpan<double> scores, Span<double> responses)
    {
        responses[1] = Sigmoid.Probability(scores[0]);
        responses[0] = 1 - responses[1];
    }

    public override void WriteFields(Utf8JsonWriter json)
    {
        json.WritePropertyName("calibration");
        Sigmoid.Write(json);
    }
}

/// <summary>A score for each class gives a probability for each.</summary>
internal sealed record SoftmaxLink(Softmax Softmax) : Link
{
    public override TableTask Task => TableTask.Multiclass;
    public override int ScoreCount => Softmax.Intercepts.Length;

    public override void Apply(ReadOnlySpan<double> scores, Span<double> responses) => Softmax.Probabilities(scores).CopyTo(responses);

    public override void WriteFields(Utf8JsonWriter json)
    {
        json.WritePropertyName("calibration");
        Softmax.Write(json);
    }
}
