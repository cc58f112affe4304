using System.Text.RegularExpressions;

namespace CvFeatureSelection.Tests;

public partial class DocumentationTests
{
    /// <summary>A block must stand in one file as consecutive lines, apart from indentation, blank lines and using directives.</summary>
    [Fact]
    public void Every_csharp_block_of_the_manual_is_in_compiled_source()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Directory.Packages.props")))
        {
            root = root.Parent;
        }

        IEnumerable<FileInfo> Under(string folder, string pattern) =>
            root.GetDirectories(folder).Single().EnumerateFiles(pattern, SearchOption.AllDirectories);
        string[][] sources =
        [
            .. Under("samples", "*.csproj").Concat(Under("tests", "*.csproj"))
                .SelectMany(project => project.Directory.EnumerateFiles("*.cs", SearchOption.AllDirectories))
                .Select(file => Lines(File.ReadAllText(file.FullName))),
        ];

        var blocks = Under("docs", "*.md").Concat(root.GetFiles("README.md"))
            .SelectMany(page => Block().Matches(File.ReadAllText(page.FullName)), (page, block) => (page.Name, Code: block.Groups[1].Value))
            .ToList();

        blocks.Should().NotBeEmpty();
        blocks.Where(block => !sources.Any(source => Holds(source, Lines(block.Code)))).Select(block => $"{block.Name}:{block.Code}")
            .Should().BeEmpty();
    }

    private static bool Holds(string[] source, string[] block)
    {
        static string[] Body(string[] lines) => Array.FindAll(lines, line => !UsingDirective().IsMatch(line));
        return block.All(source.Contains) && Body(source).AsSpan().IndexOf(Body(block)) >= 0;
    }

    private static string[] Lines(string text) => text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"```(?:csharp|cs|c#)(\s.*?)```", RegexOptions.Singleline | RegexOptions.IgnoreCase)]
    private static partial Regex Block();

    [GeneratedRegex(@"^using [\w.]+;$")]
    private static partial Regex UsingDirective();
}
