using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace CvFeatureSelection;

/// <summary>
/// Markup, written as an interpolated string. Whatever is put into its holes is encoded unless it is markup itself, and no plain string
/// converts to it, so users' text stays text by construction.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder markup = new(literalLength + formattedCount);

    public static Html None => $"";

    public static Html Text(string text) => $"{text}";

    public static Html If(bool condition, Html markup) => condition ? markup : None;

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> render) => Join("\n", items.Select(render));

    public static Html Join(string separator, IEnumerable<Html> parts)
    {
        var joined = None;
        joined.markup.AppendJoin(WebUtility.HtmlEncode(separator), parts);
        return joined;
    }

    /// <summary>A column's name or a class, set off from the prose.</summary>
    public static Html Name(string name) => $"""<span class="name">{name}</span>""";

    public static Html Names(IEnumerable<string> names) => Join(", ", names.Select(Name));

    public void AppendLiteral(string literal) => markup.Append(literal);

    public void AppendFormatted(Html other) => markup.Append(other.markup);

    public void AppendFormatted(string text) => markup.Append(WebUtility.HtmlEncode(VisibleText.Of(text)));

    public void AppendFormatted<T>(T value, string? format = null)
        where T : IFormattable => AppendFormatted(value.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => markup.ToString();
}
