using ScottPlot;
using SkiaSharp;

namespace PaperStudy;

/// <summary>Answers every request with the one font that ships with the study, so that none need be installed.</summary>
internal sealed class EmbeddedFont : IFontResolver
{
    private readonly SKTypeface typeface = SKTypeface.FromStream(typeof(EmbeddedFont).Assembly.GetManifestResourceStream("font.ttf"));

    public static void Install()
    {
        Fonts.FontResolvers.Clear();
        Fonts.FontResolvers.Add(new EmbeddedFont());
        Fonts.Default = "DejaVu Sans";
    }

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => typeface;

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) => typeface;
}
