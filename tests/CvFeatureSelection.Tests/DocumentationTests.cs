using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace CvFeatureSelection.Tests;

public partial class DocumentationTests
{
    private static readonly MarkdownPipeline AsOnGitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private static IEnumerable<string> Pages => Under("docs", "*.md").Concat(Directory.EnumerateFiles(Repository.Root, "*.md"));

    /// <summary>A block must stand in one file as consecutive lines, apart from indentation, blank lines and using directives.</summary>
    [Fact]
    public void Every_csharp_block_of_the_manual_is_in_compiled_source()
    {
        string[][] sources = [.. SourceFiles("samples", "tests").Select(file => Lines(File.ReadAllText(file)))];
        var blocks = (
            from page in Pages
            from block in Parse(page).Descendants<FencedCodeBlock>()
            where block.Info.ToUpperInvariant() is "CSHARP" or "CS" or "C#"
            select (Page: page, Code: block.Lines.ToString())).ToList();

        blocks.Should().NotBeEmpty();
        blocks.Where(block => !sources.Any(source => Holds(source, Lines(block.Code)))).Should().BeEmpty();
    }

    [Fact]
    public void Every_relative_link_and_anchor_resolves()
    {
        var links = (
            from page in Pages
            from link in Parse(page).Descendants<LinkInline>()
            where !link.Url.Contains("://", StringComparison.Ordinal)
            select (Page: page, link.Url)).ToList();

        links.Should().NotBeEmpty();
        links.Where(link => !Resolves(link.Page, link.Url)).Should().BeEmpty();
    }

    [Fact]
    public void Every_page_that_the_source_names_exists()
    {
        var mentions = (
            from file in SourceFiles("src", "samples", "tests")
            from match in PagePath().Matches(File.ReadAllText(file))
            select (File: file, Page: match.Value)).ToList();

        mentions.Should().NotBeEmpty();
        mentions.Where(mention => !File.Exists(Repository.PathOf(mention.Page))).Should().BeEmpty();
    }

    [Theory]
    [InlineData(typeof(WarningKind), "docs/reference/warnings.md")]
    [InlineData(typeof(SelectionStatus), "docs/reference/statuses.md")]
    public void Every_member_has_a_row_in_its_reference_page(Type enumeration, string page) =>
        NamesThatOpenRows(page).Should().Contain(Enum.GetNames(enumeration));

    [Fact]
    public void Every_option_of_a_selector_has_a_row_in_the_options_page()
    {
        var options =
            from type in typeof(TableSelector).Assembly.GetExportedTypes()
            where type.IsClass && type.Name.EndsWith("Selector", StringComparison.Ordinal)
            from method in type.GetMethods()
            where method.ReturnType == type
            select method.Name;

        options.Should().Contain(nameof(TableSelector.WithMaxColumns));
        NamesThatOpenRows("docs/reference/options.md").Should().Contain(options.Distinct());
    }

    private static IEnumerable<string> Under(string folder, string pattern) =>
        Directory.EnumerateFiles(Repository.PathOf(folder), pattern, SearchOption.AllDirectories);

    /// <summary>The C# files of the projects in some folders.</summary>
    private static IEnumerable<string> SourceFiles(params string[] folders) =>
        from folder in folders
        from project in Under(folder, "*.csproj")
        from file in Under(Path.GetDirectoryName(project), "*.cs")
        select file;

    private static MarkdownDocument Parse(string page) => Markdown.Parse(File.ReadAllText(page), AsOnGitHub);

    private static bool Resolves(string page, string url)
    {
        string[] parts = url.Split('#');
        string target = parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
        if (!Path.Exists(target))
        {
            return false;
        }

        return parts is not [_, var anchor] || Parse(target).Descendants<HeadingBlock>().Any(title => title.GetAttributes().Id == anchor);
    }

    /// <summary>The code in the first column of a page's tables, without any arguments.</summary>
    private static IEnumerable<string> NamesThatOpenRows(string page) =>
        from row in Parse(Repository.PathOf(page)).Descendants<Markdig.Extensions.Tables.TableRow>()
        from code in row[0].Descendants().OfType<CodeInline>()
        select code.Content.Split('(')[0];

    private static bool Holds(string[] source, string[] block)
    {
        static string[] Body(string[] lines) => Array.FindAll(lines, line => !UsingDirective().IsMatch(line));
        return block.All(source.Contains) && Body(source).AsSpan().IndexOf(Body(block)) >= 0;
    }

    private static string[] Lines(string text) => text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"\bdocs/[\w/-]+\.md\b")]
    private static partial Regex PagePath();

    [GeneratedRegex(@"^using [\w.]+;$")]
    private static partial Regex UsingDirective();
}
