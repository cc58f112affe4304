using System.Text.RegularExpressions;
using Mono.Cecil;

namespace CvFeatureSelection.Tests.Layers;

/// <summary>A declaration of a top-level type. A partial type has one for each file, whose path is relative to the project.</summary>
internal sealed record SourceType(string Name, int Arity, string File)
{
    public string MetadataName => Arity == 0 ? Name : $"{Name}`{Arity}";

    public override string ToString() => $"{Name} ({File})";
}

internal sealed record Use(SourceType User, SourceType Used)
{
    public override string ToString() => $"{User} uses {Used}";
}

/// <summary>Which of the core's types uses which. The source says where each lies, and the compiled code what it uses.</summary>
/// <param name="Types">All declarations.</param>
/// <param name="Uses">Each pair once.</param>
/// <param name="Strays">The library's compiled types that are in another namespace, or whose declaration was not found.</param>
internal sealed partial record CoreMap(SourceType[] Types, Use[] Uses, string[] Strays)
{
    private const string Namespace = "CvFeatureSelection";

    public static CoreMap Read()
    {
        using var module = ModuleDefinition.ReadModule(typeof(CvSvmSelector).Assembly.Location);
        var codeOfFile = ReadSource();
        SourceType[] types = [.. codeOfFile.SelectMany(file => Declarations(file.Key, file.Value))];
        var declarations = types.ToLookup(type => $"{Namespace}.{type.MetadataName}");

        var compiledUses =
            from type in module.Types
            from used in TypeUses.Of(type).Select(reference => reference.FullName).Distinct()
            from userDeclaration in declarations[type.FullName]
            from usedDeclaration in declarations[used]
            select new Use(userDeclaration, usedDeclaration);

        // The compiler leaves only a constant's value behind, so those uses are looked for in the source.
        var ownersOfConstant = module.Types
            .SelectMany(type => type.Fields.Where(field => field.IsLiteral))
            .SelectMany(field => declarations[field.DeclaringType.FullName], (field, owner) => (Text: $"{owner.Name}.{field.Name}", owner))
            .ToLookup(constant => constant.Text, constant => constant.owner);
        var constantUses =
            from user in types
            from access in MemberAccess().Matches(codeOfFile[user.File])
            from owner in ownersOfConstant[access.Groups["access"].Value]
            select new Use(user, owner);

        // Generated types have a namespace of the framework's, or a name that C# cannot spell.
        var strays = module.Types.Select(type => type.FullName).Where(name => IsHandWritten(name) && !declarations.Contains(name));
        return new(types, [.. compiledUses.Union(constantUses)], [.. strays]);
    }

    private static bool IsHandWritten(string fullName) =>
        !fullName.Contains('<') && fullName.Split('.')[0] is not ("System" or "Microsoft");

    /// <summary>Each file's text without its comment lines.</summary>
    private static Dictionary<string, string> ReadSource()
    {
        string project = Path.Combine(Repository.Root, "src", "CvFeatureSelection");
        return Directory.EnumerateFiles(project, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(project, path).Replace('\\', '/'))
            .Where(file => file.Split('/')[0] is not ("obj" or "bin"))
            .ToDictionary(file => file, file => CommentLine().Replace(File.ReadAllText(Path.Combine(project, file)), ""));
    }

    private static IEnumerable<SourceType> Declarations(string file, string code) => Declaration().Matches(code)
        .Select(match => new SourceType(match.Groups["name"].Value, match.Groups["parameter"].Captures.Count, file));

    /// <summary>A top-level type is the only thing that is declared without indentation.</summary>
    [GeneratedRegex(
        @"^(public|internal)( \w+)*? (class|struct|interface|enum|record( struct| class)?|delegate [^(]+?) (?<name>[A-Z]\w*)"
        + @"(<((?<parameter>[\w ]+),?)+>)?(?=\(|;| :| \{|\r?$)",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"\b(?=(?<access>[A-Z]\w*\.[A-Z]\w*))")]
    private static partial Regex MemberAccess();

    [GeneratedRegex(@"^ *//.*", RegexOptions.Multiline)]
    private static partial Regex CommentLine();
}
