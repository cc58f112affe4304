using System.Globalization;
using Gurobi;

namespace CvFeatureSelection.GurobiTests.StandIn;

/// <summary>What Gurobi is given.</summary>
public class ParameterTests : ScriptedTest
{
    [Fact]
    public void Limits_carry_over_in_any_culture_and_nothing_is_printed()
    {
        var script = new Script().Begin();
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "\u2212" } };

        Fit(Selector.WithThreads(3).WithSeed(17).WithTimeLimit(TimeSpan.FromHours(1)).UseGurobi(new() { Gap = 2.5e-8 }));

        var settings = script.Models.Single().Settings;
        new[] { "Threads", "Seed", "MIPGap", "IntegralityFocus", "NonConvex" }.Select(name => settings.Number(name, -1))
            .Should().Equal(3, 17, 2.5e-8, 1, 0);
        settings.Number("TimeLimit", -1).Should().BeInRange(3000, 3600);
        script.Console.Should().BeEmpty();
        ShouldBeDisposed(script);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(int.MinValue)]
    [InlineData(int.MaxValue)]
    public void Extreme_settings_are_brought_into_range(int seed) =>
        Fit(Selector.WithSeed(seed).WithThreads(5000).WithTimeLimit(Timeout.InfiniteTimeSpan).UseGurobi())
            .ShouldProve(Best.Subset, Best.Loss);

    [Fact]
    public void Parameters_are_set_before_the_start_and_override_the_defaults()
    {
        string server = null;
        var script = new Script { OnStart = environment => server = environment.Settings["ComputeServer"] }.Begin();
        var options = new GurobiOptions { Parameters = { ["ComputeServer"] = "a.example", ["threads"] = "64", ["TimeLimit"] = "99" } };
        var selector = Selector.WithThreads(1).UseGurobi(options);
        options.Parameters["Threads"] = "5";

        Fit(selector);

        server.Should().Be("a.example");
        script.Models.Single().Settings.Should().Contain("Threads", "64").And.Contain("TimeLimit", "99");
    }

    [Theory]
    [InlineData("MIP_Gap", "MIPGap", "0.25")]
    [InlineData("time_limit", "TimeLimit", "99")]
    [InlineData("_Threads_", "Threads", "64")]
    [InlineData("INTEGRALITY_FOCUS", "IntegralityFocus", "0")]
    [InlineData("Output_Flag", "OutputFlag", "0")]
    public void Parameter_overrides_the_default_however_gurobi_lets_it_be_spelled(string spelling, string name, string value)
    {
        var script = new Script().Begin();
        using var lent = new GRBEnv();

        Fit(Selector.UseGurobi(new() { Parameters = { [spelling] = value } }));
        Fit(Selector.UseGurobi(new() { Parameters = { [spelling] = value }, Environment = lent }));

        script.Models.Select(model => model.Settings[name]).Should().Equal(value, value);
    }

    [Fact]
    public void Lent_environment_is_neither_changed_nor_disposed()
    {
        var script = new Script().Begin();
        using var environment = new GRBEnv();

        Fit(Selector.WithGammaGrid(1, 2).UseGurobi(new() { Environment = environment, Parameters = { ["MIPFocus"] = "2" } }));

        script.Environments.Should().ContainSingle().Which.IsDisposed.Should().BeFalse();
        environment.Settings.Should().BeEmpty();
        script.Models.Should().HaveCount(2).And.OnlyContain(model => model.IsDisposed && model.Settings["MIPFocus"] == "2");
    }

    [Fact]
    public void Model_has_native_indicators_bounds_and_the_start()
    {
        var script = new Script().Begin();

        Fit(Selector.UseGurobi());

        var model = script.Models.Single();
        model.Constraints.Where(row => row.Trigger is not null).CountBy(row => (row.Trigger.Name, row.Value))
            .Should().HaveCount(2 * 5).And.OnlyContain(folds => folds.Value == 3);
        model.Variables.Where(variable => variable.Name[0] == 'v').Should().HaveCount(15).And.OnlyContain(v => v.Lower < 0 && v.Upper < 10);
        model.Variables.Where(variable => variable.Type == 'B').Select(z => z.Start)
            .Should().Equal(Enumerable.Range(0, 5).Select(j => Best.Subset.Contains(j) ? 1.0 : 0));
    }

    [Fact]
    public void Published_solve_has_no_start_and_free_weights()
    {
        var script = new Script().Begin();

        Fit(Selector.UseGurobi(new() { AsPublished = true }));

        script.Models.Single().Variables.Should().OnlyContain(variable => variable.Start == 1e101)
            .And.Subject.Where(variable => variable.Name[0] == 'v').Should().HaveCount(15)
            .And.OnlyContain(v => v.Lower == -1e100 && v.Upper == 1e100);
    }

    [Fact]
    public void Secrets_stay_out_of_the_log_and_the_console()
    {
        var (script, logger) = (new Script().Begin(), new ListLogger());
        var options = new GurobiOptions
        {
            Parameters = { ["wlsSecret"] = "hush-1", ["WLSAccessID"] = "hush-2", ["ServerPassword"] = "hush-3", ["TokenServer"] = "open" },
        };

        Fit(Selector.WithLogger(logger).UseGurobi(options));

        logger.Should().NotContainMatch("*hush*").And.Contain("Gurobi: wlsSecret  ***").And.Contain("Gurobi: TokenServer  open");
        script.Console.Should().BeEmpty();
    }

    [Fact]
    public void Secrets_of_a_lent_environment_stay_out_of_the_log()
    {
        var logger = new ListLogger();
        using var environment = new GRBEnv(empty: true);
        environment.Set("CSAPISecret", "hush");
        environment.Start();

        Fit(Selector.WithLogger(logger).UseGurobi(new() { Environment = environment }));

        logger.Should().NotContainMatch("*hush*").And.Contain("Gurobi: CSAPISecret  ***");
    }

    [Theory]
    [InlineData("WLS_Access_ID")]
    [InlineData("server_pass_word")]
    [InlineData("License_ID")]
    [InlineData("WLS_Token")]
    [InlineData("cs_auth_token")]
    public void Secret_is_masked_however_its_name_is_spelled(string name)
    {
        new Script { OnStart = _ => throw new GRBException(10032, "Rejected hush") }.Begin();

        var error = Failure(Selector.UseGurobi(new() { Parameters = { [name] = "hush" } }));

        error.ToString().Should().Contain("Rejected ***").And.NotContain("hush");
    }

    [Theory]
    [InlineData("WLSTokenDuration", "5", "Explored 15 nodes in 0.5 s on 5 threads", "Explored 15 nodes in 0.5 s on 5 threads")]
    [InlineData("WLSTokenRefresh", "0.5", "WLSTokenRefresh  0.5", "WLSTokenRefresh  0.5")]
    [InlineData("LicenseID", "2512", "Licence 2512. Bounds 0.2512, 2512.5, 125127", "Licence ***. Bounds 0.2512, 2512.5, 125127")]
    [InlineData("Threads", "1", "Threads=1 WLS_SECRET=hush", "Threads=1 WLS_SECRET=***")]
    public void Only_secrets_are_masked(string name, string value, string said, string shown)
    {
        new Script { OnStart = _ => throw new GRBException(10032, said) }.Begin();

        var error = Failure(Selector.UseGurobi(new() { Parameters = { [name] = value } }));

        error.Message.Should().Be($"Gurobi reported error 10032: {shown}.");
    }

    [Fact]
    public void Secrets_stay_out_of_errors()
    {
        new Script { OnStart = environment => throw new GRBException(10032, $"Rejected {environment.Settings["CloudSecretKey"]}") }.Begin();

        var error = Failure(Selector.UseGurobi(new() { Parameters = { ["CloudSecretKey"] = "hush" } }));

        error.ToString().Should().Contain("error 10032: Rejected ***").And.NotContain("hush");
    }
}
