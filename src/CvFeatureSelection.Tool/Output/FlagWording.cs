using System.Diagnostics;

namespace CvFeatureSelection.Tool;

/// <summary>The library's messages name its options as cures. The command's user needs the flags.</summary>
internal static class FlagWording
{
    public static string Of(SelectionWarning warning) => warning.Wording.Spell(FlagFor);

    /// <summary>The message, and the name of its kind, by which a script can tell it on standard error.</summary>
    public static string WithKind(SelectionWarning warning) => $"{Of(warning)} [{warning.Kind}]";

    /// <summary>The message of an error, without the name of the library's parameter.</summary>
    public static string Of(Exception error)
    {
        if (Wording.Of(error) is { } wording)
        {
            return wording.Spell(FlagFor);
        }

        // The runtime appends the parameter, and then perhaps its value.
        string appendix = error is ArgumentException { ParamName: { } name } ? new ArgumentException("", name).Message : "";
        int end = appendix == "" ? -1 : error.Message.LastIndexOf(appendix, StringComparison.Ordinal);
        return end < 0 ? error.Message : error.Message[..end];
    }

    public static string FlagFor(Cure cure) => cure switch
    {
        Cure.Treatment => "--categorical, --numeric, --day-first or --month-first",
        Cure.DateOrder or Cure.NewDateOrder => "--day-first or --month-first",
        Cure.PositiveLabel => "--positive",
        Cure.BaseRateCut => "--base-rate-cut",
        Cure.Cut => "--cut",
        Cure.Interactions => "--interactions",
        Cure.TableSelector => "cvfs select",
        Cure.AutoRecipe => "--auto",
        Cure.CompactModel => "--compact",
        Cure.TimeLimit => "--time-limit",
        Cure.ConfirmedOnly => "--confirmed-only",
        Cure.MaxColumns => "--max-columns",
        Cure.NumberTreatment => "--numeric",
        Cure.MissingValues => "--missing",
        Cure.Link => "--link",
        Cure.Pairs => "--no-pairs",
        Cure.Increasing => "--increasing",
        Cure.Decreasing => "--decreasing",
        Cure.GroupColumn => "--group-column",
        Cure.TimeColumn => "--time-column",
        _ => throw new UnreachableException($"The cure {cure} has no flag."),
    };
}
