using static CvFeatureSelection.Formula;

namespace CvFeatureSelection;

/// <summary>What a model predicts, as formulas. Every export is written from this one description.</summary>
/// <param name="Prediction">The number, or the index of the class.</param>
/// <param name="Probabilities">The probability of each class. Empty for regression.</param>
internal sealed record ModelFormulas(Formula Prediction, Formula[] Probabilities)
{
    // PostgreSQL fails on an exponential that overflows or underflows, which one of 710 does.
    private const double GreatestExponent = 700;

    /// <param name="model">The model.</param>
    /// <param name="language">What it is exported to, for a refusal to name.</param>
    /// <exception cref="NotSupportedException">No formula can say one of its terms.</exception>
    public static ModelFormulas Of(TableModel model, string language)
    {
        var terms = new TermFormulas(language);
        Formula[][] effects = [.. model.Terms.Select(term => terms.Of(term).ToArray())];
        Formula[] scores = [.. model.Intercepts.Select((level, k) => new Shared(new Sum([level, .. effects.Select(term => term[k])])))];
        return model.Link switch
        {
            IdentityLink => new(scores[0], []),
            LogLink log => new(Exponential(scores[0], log.Ceiling), []),
            LogisticLink logistic => OfTwoClasses(logistic.Sigmoid, scores[0], model.Cuts[1]),
            SoftmaxLink many => OfManyClasses(many.Softmax, scores, model.Cuts),
            _ => throw new NotSupportedException($"The model's link cannot be written as {language}."),
        };
    }

    private static ModelFormulas OfTwoClasses(Sigmoid sigmoid, Formula score, double cut)
    {
        Formula positive = new Shared(1 / (1 + Exponential(-sigmoid.Slope * score - sigmoid.Intercept, GreatestExponent)));
        return new(new Choice([(new Condition.IsBelow(positive, cut), 0)], Otherwise: 1), [1 - positive, positive]);
    }

    private static ModelFormulas OfManyClasses(Softmax softmax, Formula[] scores, IReadOnlyList<double> cuts)
    {
        // A class keeps its own score even at the slope 0, so that its logit has a value for each row.
        Formula Logit(double[] slopes, int own) => new Shared(new Sum(
            [softmax.Intercepts[own], .. slopes.Index().Where(k => k.Item != 0 || k.Index == own).Select(k => k.Item * scores[k.Index])]));
        Formula[] logits = [.. softmax.Slopes.Select(Logit)];
        Formula greatest = new Shared(new Greatest(logits));
        Formula[] odds = [.. logits.Select(logit => new Shared(Exponential(logit - greatest, GreatestExponent)))];
        Formula total = new Sum(odds);
        Formula[] leads = [.. odds.Zip(cuts, (own, cut) => cut > 0 ? own / cut : own * 0)];
        return new(new IndexOfGreatest(leads), Array.ConvertAll(odds, own => own / total));
    }

    private static Exp Exponential(Formula exponent, double ceiling)
    {
        Condition Below(double limit) => new Condition.IsBelow(exponent, limit);
        return new(new Choice([(Below(-GreatestExponent), -GreatestExponent), (Below(ceiling), exponent)], Otherwise: ceiling));
    }
}
