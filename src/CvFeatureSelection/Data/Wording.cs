namespace CvFeatureSelection;

/// <summary>An option that a message offers as its cure.</summary>
internal enum Cure
{
    Treatment, DateOrder, PositiveLabel, BaseRateCut, Cut, Interactions, TableSelector, AutoRecipe, GroupColumn, TimeColumn,
    CompactModel, MaxColumns, TimeLimit, ConfirmedOnly,
    NewDateOrder, Increasing, Decreasing, NumberTreatment, MissingValues, Link, Pairs,
}

/// <summary>What one front calls an option.</summary>
internal delegate string CureSpelling(Cure cure);

/// <summary>
/// A message that knows which options it names, so that each front can spell them in its own way: the library as methods, and the
/// command as flags. The rest, which may quote the user's data, is never searched or rewritten.
/// </summary>
internal sealed class Wording
{
    private readonly (string Text, Cure? Cure)[] parts;

    public Wording(string text) => parts = [(text, null)];

    private Wording((string Text, Cure? Cure)[] parts) => this.parts = parts;

    /// <summary>The wording of an error that <see cref="ToError"/> made, or null for any other.</summary>
    public static Wording? Of(Exception error) => error.Data[nameof(Wording)] as Wording;

    public Wording Then(string text) => new([.. parts, (text, null)]);

    public Wording Then(Cure cure) => new([.. parts, (InLibrary(cure), cure)]);

    public string Spell(CureSpelling name) => string.Concat(parts.Select(part => part.Cure is { } cure ? name(cure) : part.Text));

    public ArgumentException ToError() => new(ToString()) { Data = { [nameof(Wording)] = this } };

    public override string ToString() => string.Concat(parts.Select(part => part.Text));

    public static string InLibrary(Cure cure) => cure switch
    {
        Cure.NewDateOrder => "the table's WithDayFirstDates or WithMonthFirstDates",
        Cure.Treatment or Cure.DateOrder or Cure.NumberTreatment => "WithTreatment",
        Cure.TableSelector => "TableSelector",
        _ => $"With{cure}",
    };
}
