using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Loader;
using Gurobi;

namespace CvFeatureSelection.GurobiTests.StandIn;

/// <summary>Finding the assembly and getting a licence.</summary>
public sealed class LoadingTests : ScriptedTest, IDisposable
{
    // Loaded before any imitation of it below, so that the other tests find this one.
    private readonly Assembly standIn = typeof(GRBEnv).Assembly;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public void Missing_assembly_is_an_error_whatever_the_time_limit(int seconds)
    {
        var selector = Selector.WithTimeLimit(TimeSpan.FromSeconds(seconds)).UseGurobi(new() { AssemblyPath = scratch.Folder });

        Failure(selector).Message.Should().Match($"*not found in '{scratch.Folder}'*GUROBI_HOME*the Gurobi.Optimizer package*");
    }

    [Fact]
    public void Assembly_is_found_in_a_folder_beside_the_native_library()
    {
        File.WriteAllText(scratch["gurobi990.dll"], "not a .NET assembly");
        File.Copy(standIn.Location, scratch["Gurobi130.NET.DLL"]);

        Fit(Selector.UseGurobi(new() { AssemblyPath = scratch.Folder })).ShouldProve(Best.Subset, Best.Loss);
    }

    [Theory]
    [InlineData("lib")]
    [InlineData("bin")]
    [InlineData("linux64/lib")]
    [InlineData("win64/bin")]
    [InlineData("macos_universal2/lib")]
    public void Assembly_is_found_from_the_root_of_an_installation(string folder)
    {
        Directory.CreateDirectory(scratch[folder]);
        File.Copy(standIn.Location, scratch[$"{folder}/gurobi130.netstandard20.dll"]);

        Fit(Selector.UseGurobi(new() { AssemblyPath = scratch.Folder })).ShouldProve(Best.Subset, Best.Loss);
    }

    [Fact]
    public void Use_of_gurobi_warns_a_trimmed_or_native_application()
    {
        var library = typeof(CvSvmSelector).Assembly;
        var methods = library.ExportedTypes.SelectMany(type => type.GetMethods()).Where(method => method.Name == "UseGurobi").ToList();

        library.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Should().Contain(mark => mark.Key == "IsTrimmable" && mark.Value == "True");
        methods.Should().NotBeEmpty().And.OnlyContain(method => method.IsDefined(typeof(RequiresDynamicCodeAttribute)))
            .And.OnlyContain(method => method.IsDefined(typeof(RequiresUnreferencedCodeAttribute)));
    }

    [Fact]
    public void Assembly_can_be_named_by_its_file() =>
        Fit(Selector.UseGurobi(new() { AssemblyPath = standIn.Location })).ShouldProve(Best.Subset, Best.Loss);

    [Fact]
    public void Given_assembly_is_used_even_from_another_load_context()
    {
        var script = new Script().Begin();
        var copy = new AssemblyLoadContext("plug-in").LoadFromAssemblyPath(standIn.Location);

        Fit(Selector.UseGurobi(new() { Assembly = copy })).ShouldProve(Best.Subset, Best.Loss);

        script.Environments.Should().BeEmpty();
    }

    [Fact]
    public void Assembly_that_is_not_gurobi_is_named() =>
        Failure(Selector.UseGurobi(new() { Assembly = typeof(Naive).Assembly })).Message.Should().Match("*TestSupport does not define*");

    [Fact]
    public void Version_that_lacks_a_member_is_named()
    {
        var module = AssemblyBuilder.DefineDynamicAssembly(new("gurobi10"), AssemblyBuilderAccess.RunAndCollect).DefineDynamicModule("old");
        var old = module.DefineType("Gurobi.GRBEnv").CreateType().Assembly;

        Failure(Selector.UseGurobi(new() { Assembly = old })).Message.Should().Match("gurobi10 has no GRBModel*11 or later*");
    }

    [Fact]
    public void Missing_native_library_says_what_to_do()
    {
        new Script { OnStart = _ => throw new TypeInitializationException("GRBEnv", new DllNotFoundException("libgurobi130")) }.Begin();

        Failure(Selector.UseGurobi()).Message.Should().Match("*native library*libgurobi130*64-bit*");
    }

    [Fact]
    public void Missing_licence_says_what_to_do()
    {
        var script = new Script { OnStart = _ => throw new GRBException(10009, "No Gurobi license found") }.Begin();

        var error = Failure(Selector.UseGurobi());

        error.ErrorCode.Should().Be(10009);
        error.Message.Should().Match("*No Gurobi license found*gurobi.lic*GRB_LICENSE_FILE*");
        error.InnerException.Should().BeOfType<GRBException>();
        script.Environments.Should().ContainSingle().Which.IsDisposed.Should().BeTrue();
    }

    [Fact]
    public void Size_limited_licence_says_what_to_do()
    {
        var script = new Script { Solve = _ => throw new GRBException(10010, "Model too large for size-limited license") }.Begin();

        var error = Failure(Selector.UseGurobi());

        error.ErrorCode.Should().Be(10010);
        error.Message.Should().Match("*size-limited*full licence*built-in search*");
        ShouldBeDisposed(script);
    }
}
