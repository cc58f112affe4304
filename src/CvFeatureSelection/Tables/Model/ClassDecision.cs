using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>How a row's scores become probabilities, and those a class: the one whose probability most exceeds its cut, by ratio.</summary>
/// <param name="Classes">The classes; of two, the positive one is last.</param>
/// <param name="BaseRates">Each class's share of the training rows.</param>
/// <param name="Cuts">What each class's probability is divided by. Equal cuts give the likeliest class.</param>
/// <param name="Sigmoid">The calibration of a binary task.</param>
/// <param name="Softmax">The calibration of a multiclass task.</param>
internal sealed record ClassDecision(string[] Classes, double[] BaseRates, double[] Cuts, Sigmoid? Sigmoid, Softmax? Softmax)
{
    /// <summary>Predicts the likeliest class, with probabilities that are calibrated on held-out scores.</summary>
    public static ClassDecision Calibrated(TableLabel label, double[] baseRates, CalibrationData heldOut) => label.Task == TableTask.Binary
        ? new(label.Classes, baseRates, EqualCuts(label), PlattScaling.Fit(heldOut), null)
        : new(label.Classes, baseRates, EqualCuts(label), null, MultinomialCalibration.Fit(heldOut));

    /// <summary>Gives every row the base rates, as if each class had half a row more, so that none is impossible.</summary>
    public static ClassDecision Uninformed(TableLabel label, double[] baseRates)
    {
        double[] logits = Array.ConvertAll(baseRates, rate => Math.Log(rate + 0.5 / label.Values.Length));
        double[][] noSlopes = Array.ConvertAll(logits, _ => new double[logits.Length]);
        return label.Task == TableTask.Binary
            ? new(label.Classes, baseRates, EqualCuts(label), new Sigmoid(0, logits[1] - logits[0]), null)
            : new(label.Classes, baseRates, EqualCuts(label), null, new Softmax(noSlopes, logits));
    }

    public static ClassDecision Read(JsonField root, TableTask task)
    {
        var list = root["classes"];
        string[] classes = Array.ConvertAll(task == TableTask.Binary ? list.Items(2) : list.Items(), item => item.Text());
        if (classes.Length < 2 || classes.Distinct().Count() < classes.Length)
        {
            throw list.Damaged("must name two or more different classes");
        }

        var calibration = root["calibration"];
        return new(
            classes,
            ReadShares(root["baseRates"], classes.Length),
            ReadShares(root["cuts"], classes.Length),
            task == TableTask.Binary ? Sigmoid.Read(calibration) : null,
            task == TableTask.Binary ? null : Softmax.Read(calibration, classes.Length));
    }

    /// <summary>Writes a row's probabilities, and returns its class.</summary>
    public string Decide(ReadOnlySpan<double> scores, Span<double> probabilities)
    {
        if (Sigmoid is not null)
        {
            probabilities[1] = Sigmoid.Probability(scores[0]);
            probabilities[0] = 1 - probabilities[1];
            return Classes[probabilities[1] >= Cuts[1] ? 1 : 0];
        }

        Softmax!.Probabilities(scores).CopyTo(probabilities);
        int best = 0;
        for (int index = 1; index < Classes.Length; index++)
        {
            best = Lead(probabilities, index) > Lead(probabilities, best) ? index : best;
        }

        return Classes[best];
    }

    public void WriteFields(Utf8JsonWriter json)
    {
        json.WriteTexts("classes", Classes);
        json.WritePropertyName("baseRates");
        json.WriteNumbers(BaseRates);
        json.WritePropertyName("cuts");
        json.WriteNumbers(Cuts);
        json.WritePropertyName("calibration");
        Sigmoid?.Write(json);
        Softmax?.Write(json);
    }

    private static double[] EqualCuts(TableLabel label) => Array.ConvertAll(label.Classes, _ => 1.0 / label.Classes.Length);

    private static double[] ReadShares(JsonField list, int count)
    {
        double[] shares = TableTerm.ReadNumbers(list, count);
        return Array.TrueForAll(shares, share => share is >= 0 and <= 1) ? shares : throw list.Damaged("must hold numbers from 0 to 1");
    }

    /// <summary>A class that had no training rows has a base rate of 0, and is never predicted by it.</summary>
    private double Lead(ReadOnlySpan<double> probabilities, int index) => Cuts[index] > 0 ? probabilities[index] / Cuts[index] : 0;
}
