using System.IO;
using System.Text.RegularExpressions;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>
/// Copies the README for a package. A package's page cannot follow a link into the repository, and the repository has no public
/// address to link to instead, so each such link becomes its text followed by the path.
/// </summary>
public sealed class WritePackedReadme : Task
{
    private const string Footnote = "\nThe paths on this page are those of the source repository.\n";

    // [text](path#anchor) or an image of that form, where the path has no scheme such as https:.
    private static readonly Regex RelativeLink = new(@"!?\[(?<text>[^\[\]]*)\]\((?![a-z]+:)(?<path>[^)#\s]*)(#[^)\s]*)?\)");

    // A block or a span of code, in which brackets are no link.
    private static readonly Regex CodeOrLink = new($@"(?<code>```[\s\S]*?```|`[^`\n]*`)|{RelativeLink}");

    [Required]
    public string Source { get; set; } = "";

    [Required]
    public string Destination { get; set; } = "";

    public override bool Execute()
    {
        File.WriteAllText(Destination, CodeOrLink.Replace(File.ReadAllText(Source), WithoutLink) + Footnote);
        return true;
    }

    private static string WithoutLink(Match match)
    {
        if (match.Groups["code"].Success)
        {
            return match.Value;
        }

        string text = match.Groups["text"].Value;
        string path = match.Groups["path"].Value;
        return path.Length == 0 ? text : $"{text} (`{path}`)";
    }
}
