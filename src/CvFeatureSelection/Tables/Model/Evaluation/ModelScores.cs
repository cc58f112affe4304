using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>How well a <see cref="TableModel"/> predicts some rows. A measure that does not fit the task or the rows is NaN.</summary>
public sealed class ModelScores
{
    private readonly TableTask task;

    internal ModelScores(TableTask task) => this.task = task;

    /// <summary>The name of the task's main measure: AUC, accuracy or R².</summary>
    public string Measure => task switch
    {
        TableTask.Binary => "AUC",
        TableTask.Multiclass => "accuracy",
        _ => "R²",
    };

    /// <summary>The measure that <see cref="Measure"/> names.</summary>
    public Measurement Score => task switch
    {
        TableTask.Binary => Auc,
        TableTask.Multiclass => Accuracy,
        _ => RSquared,
    };

    /// <inheritdoc cref="TableScores.Auc"/>
    public Measurement Auc { get; internal init; } = Measurement.Undefined;

    /// <inheritdoc cref="TableScores.Accuracy"/>
    public Measurement Accuracy { get; internal init; } = Measurement.Undefined;

    /// <inheritdoc cref="TableScores.BalancedAccuracy"/>
    public Measurement BalancedAccuracy { get; internal init; } = Measurement.Undefined;

    /// <inheritdoc cref="TableScores.LogLoss"/>
    public Measurement LogLoss { get; internal init; } = Measurement.Undefined;

    /// <inheritdoc cref="TableScores.RSquared"/>
    public Measurement RSquared { get; internal init; } = Measurement.Undefined;

    /// <inheritdoc cref="TableScores.RootMeanSquaredError"/>
    public Measurement RootMeanSquaredError { get; internal init; } = Measurement.Undefined;

    /// <inheritdoc cref="TableScores.MeanAbsoluteError"/>
    public Measurement MeanAbsoluteError { get; internal init; } = Measurement.Undefined;

    /// <summary>Each measure under its key in JSON.</summary>
    internal OrderedDictionary<string, Measurement> ByKey => new()
    {
        ["auc"] = Auc,
        ["accuracy"] = Accuracy,
        ["balancedAccuracy"] = BalancedAccuracy,
        ["logLoss"] = LogLoss,
        ["rSquared"] = RSquared,
        ["rootMeanSquaredError"] = RootMeanSquaredError,
        ["meanAbsoluteError"] = MeanAbsoluteError,
    };

    /// <summary>The main measure.</summary>
    public override string ToString() => $"{Measure} {Score}";

    internal static ModelScores Read(JsonField field, TableTask task)
    {
        Measurement Of(string key) => field.Optional(key) is { } measure
            ? new(measure["value"].Number(), measure.Optional("standardError")?.Number() ?? double.NaN)
            : Measurement.Undefined;
        return new(task)
        {
            Auc = Of("auc"),
            Accuracy = Of("accuracy"),
            BalancedAccuracy = Of("balancedAccuracy"),
            LogLoss = Of("logLoss"),
            RSquared = Of("rSquared"),
            RootMeanSquaredError = Of("rootMeanSquaredError"),
            MeanAbsoluteError = Of("meanAbsoluteError"),
        };
    }

    /// <summary>Writes an object with what is defined, as the value of a property that the caller has named.</summary>
    internal void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        foreach (var (key, (value, standardError)) in ByKey.Where(measure => double.IsFinite(measure.Value.Value)))
        {
            json.WriteStartObject(key);
            json.WriteNumber("value", value);
            if (double.IsFinite(standardError))
            {
                json.WriteNumber("standardError", standardError);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
