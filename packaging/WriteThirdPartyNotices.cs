using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>
/// Writes the notices of the packages whose files a tool ships, from what each of them declares and holds. It fails for a package
/// whose licence it cannot give in full.
/// </summary>
public sealed class WriteThirdPartyNotices : Task
{
    private const string Preface =
        "This package includes files of the packages below, each under its own licence. The texts that they refer to follow the list.";

    private static readonly string Rule = new('=', 80);
    private static readonly Regex NoticeFileName = new("^(licen[cs]e|notice|copying|third.?party.?notices)", RegexOptions.IgnoreCase);

    // Each text once, since many packages share theirs. A text is known by its place here.
    private readonly List<string> texts = new();

    /// <summary>The shipped files, each with the metadata PathInPackage.</summary>
    [Required]
    public ITaskItem[] ShippedFiles { get; set; } = Array.Empty<ITaskItem>();

    /// <summary>Packages that declare no licence expression, each with one as the metadata Expression.</summary>
    public ITaskItem[] KnownLicenses { get; set; } = Array.Empty<ITaskItem>();

    /// <summary>
    /// The folder of the standard texts, each named by its SPDX identifier. A file ID.bundled.txt there has the notices of code that is
    /// linked into the package ID, which that package omits.
    /// </summary>
    [Required]
    public string LicenseFolder { get; set; } = "";

    [Required]
    public string Destination { get; set; } = "";

    public override bool Execute()
    {
        var notices = new StringBuilder(Preface).Append("\n");
        foreach (string folder in ShippedFiles.Select(PackageFolder).Distinct().OrderBy(folder => folder, StringComparer.Ordinal))
        {
            notices.Append("\n").Append(Describe(folder));
        }

        for (int i = 0; i < texts.Count; i++)
        {
            notices.Append($"\n{Rule}\nText {i + 1}\n{Rule}\n\n{texts[i]}\n");
        }

        File.WriteAllText(Destination, notices.ToString());
        return !Log.HasLoggedErrors;
    }

    private static string PackageFolder(ITaskItem file)
    {
        string path = file.GetMetadata("FullPath");
        return path.Substring(0, path.Length - file.GetMetadata("PathInPackage").Length);
    }

    private string Describe(string folder)
    {
        var manifest = XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single());
        XElement Element(string name) => manifest.Descendants().FirstOrDefault(element => element.Name.LocalName == name);

        string id = Element("id").Value;
        var lines = new List<string>
        {
            $"{id} {Element("version").Value}",
            $"Authors: {Element("authors").Value}",
            $"Copyright: {(Element("copyright") ?? Element("authors")).Value}",
        };
        if (Element("projectUrl") is { } project)
        {
            lines.Add($"Project: {project.Value}");
        }

        lines.Add($"Licence: {DescribeLicense(id, folder, Element("license"))}");
        var ownNotices = Directory.GetFiles(folder).Where(file => NoticeFileName.IsMatch(Path.GetFileName(file)));
        foreach (string file in ownNotices.OrderBy(file => file, StringComparer.Ordinal))
        {
            lines.Add($"Its {Path.GetFileName(file)}: {Cite(file)}");
        }

        string bundled = Path.Combine(LicenseFolder, $"{id}.bundled.txt");
        if (File.Exists(bundled))
        {
            lines.Add($"The code of others within it: {Cite(bundled)}");
        }

        return string.Join("\n    ", lines) + "\n";
    }

    private string DescribeLicense(string id, string folder, XElement license)
    {
        if (license?.Attribute("type")?.Value == "file")
        {
            return Cite(Path.Combine(folder, license.Value.Replace('\\', '/')));
        }

        string expression = license?.Value ?? KnownLicenses.FirstOrDefault(known => known.ItemSpec == id)?.GetMetadata("Expression");
        if (expression is null)
        {
            Log.LogError($"{id} declares no licence. Look it up, and add a KnownLicense item to packaging/Packaging.targets.");
            return "unknown";
        }

        // Of several licences on offer, any one will do.
        string[] offered = expression.Split(new[] { " OR " }, StringSplitOptions.None);
        string chosen = offered.FirstOrDefault(name => File.Exists(StandardText(name)));
        if (chosen is null)
        {
            Log.LogError($"{id} has the licence {expression}. If the tool may ship it, add the licence's text to {LicenseFolder}.");
            return expression;
        }

        return $"{chosen}, {Cite(StandardText(chosen))}";
    }

    private string StandardText(string license) => Path.Combine(LicenseFolder, $"{license}.txt");

    /// <summary>Includes a file's text in the notices, and says where it is.</summary>
    private string Cite(string file)
    {
        string text = File.ReadAllText(file).Replace("\r\n", "\n").TrimEnd();
        if (!texts.Contains(text))
        {
            texts.Add(text);
        }

        return $"text {texts.IndexOf(text) + 1}";
    }
}
