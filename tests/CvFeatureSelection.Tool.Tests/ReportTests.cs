using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CvFeatureSelection.Tool.Tests;

public class ReportTests : CommandTest
{
    private const string Hostile = "<img src=x onerror=alert(1)></title></svg>&amp;";

    // Loads each report at the widths of a phone and a desk, and writes what the browser made of it.
    private const string Harness = """
        <body><pre id="out"></pre><script>
        const names = NAMES, seen = [];
        for (const name of names) for (const width of [360, 1000]) {
            const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), { src: name, width }));
            frame.onload = () => {
                const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
                const isCut = text => {
                    const box = text.getBoundingClientRect(), chart = text.ownerSVGElement.getBoundingClientRect();
                    return box.width > 0 && (box.left < chart.left - 2 || box.right > chart.right + 2);
                };
                const isBroken = text => text.nodeType === Node.TEXT_NODE && [...text.data.matchAll(/\w+/g)].some(word => {
                    const range = page.createRange();
                    range.setStart(text, word.index);
                    range.setEnd(text, word.index + word[0].length);
                    return range.getClientRects().length > 1;
                });
                seen.push({
                    name, width, text: page.body.innerText,
                    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
                    foreign: all('img, script, iframe, a, link, object').length,
                    requests: frame.contentWindow.performance.getEntriesByType('resource').length,
                    charts: all('svg').filter(svg => svg.getBoundingClientRect().height > 50).length,
                    cutLabels: all('svg text[x]').filter(isCut).length,
                    brokenWords: all('th, td, .name').flatMap(cell => [...cell.childNodes]).filter(isBroken).map(text => text.data),
                    isStyled: frame.contentWindow.getComputedStyle(page.querySelector('.tiles')).display === 'grid',
                });
                out.textContent = JSON.stringify(seen);
            };
        }
        </script>
        """;

    [Fact]
    public void Report_answers_what_a_colleague_would_ask()
    {
        string text = TextOf(Report("select", Customers.Csv("churn"), "churn", "--max-columns", "2", "--seed", "7"));

        text.Should().Match(
            "*Columns that predict churn*In 240 rows, churn is 'no'*keeps age , plan*2 of 4 usable columns kept*AUC on unseen rows*"
            + "ROC curve*Confusion matrix*How each column acts*speaks for churn = yes*pro +0.*basic -0.*"
            + "Every repeat chose all kept columns*age * tenure (*%)*plan * none*What fewer columns would cost*1 *% with age*"
            + "What was left out*id (*region (*Proven: *That the model is good*cvfs select *--max-columns 2 --seed 7*Seed 7*");
    }

    [Fact]
    public void Gains_of_the_sensitivity_agree_with_separate_fits()
    {
        var table = TableFile.Read(Save(Customers.Csv("spend")));
        var selector = new TableSelector().WithEstimate(false).WithStraightModel().WithMaxColumns(2)
            .WithTimeLimit(Timeout.InfiniteTimeSpan);
        var result = selector.WithAlternatives(100).Fit(table, "spend");
        double Loss(params string[] columns) => result.Alternatives.Single(set => set.Columns.SequenceEqual(columns)).CrossValidationLoss;
        double gain = Loss() - Loss("age", "plan");

        var around = selector.AnalyzeSensitivity(table, result, Timeout.InfiniteTimeSpan);

        var age = around.DroppedColumns.Single(column => column.Name == "age");
        age.GainLost.Should().BeApproximately((Loss("plan") - Loss("age", "plan")) / gain, 1e-9);
        age.StandIns.Should().ContainSingle().Which.Regained
            .Should().BeApproximately((Loss("plan") - Loss("plan", "tenure")) / (Loss("plan") - Loss("age", "plan")), 1e-3);
        around.Sizes.Select(size => size.GainKept).Should().Equal([0, (Loss() - Loss("age")) / gain, 1], (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Report_changes_nothing_of_the_result()
    {
        string[] args = ["select", Save(Customers.Csv("churn")), "--label", "churn", "--json", "--no-estimate", "--time-limit", "none"];
        var plain = Run(args).Json.AsObject();
        var reported = Run([.. args, "--report", PathOf("report.html")]).Json.AsObject();

        plain.Remove("seconds");
        reported.Remove("seconds");
        reported.ToJsonString().Should().Be(plain.ToJsonString());
        TextOf(PathOf("report.html")).Should().Contain("This was not estimated");
    }

    [Fact]
    public void Report_of_fit_names_the_label_scores_it_and_gives_a_text_column_one_bar()
    {
        string path = Report("fit", Customers.Csv("churn"), "churn", "--ignore", "noise,region");

        TextOf(path).Should().Match("*Columns that predict churn*AUC on unseen rows*ROC curve*It does not say*cvfs fit *--seed 0*");
        Regex.Matches(File.ReadAllText(path), "<td><b>((?:plan|age).*?)</b>").Select(row => row.Groups[1].Value)
            .Should().Equal("age", "plan");
    }

    [Fact]
    public void Command_of_a_report_can_be_pasted_and_holds_no_secret()
    {
        var command = new SelectCommand();
        var args = command.Parse(["my file.csv", "--label", "it's", "--ignore=--a", "--compact", "--gurobi-param", "WLSSecret=abc"]);

        RepeatCommand.Of(args, new("--seed")).Should().Be(
            @"cvfs select 'my file.csv' --label 'it'\''s' --ignore=--a --compact --gurobi-param WLSSecret=... --seed 0");
    }

    [Theory]
    [InlineData("--seed=0", "*cannot use what dose , drug do together*")]
    [InlineData("--interactions", "*one term for dose , drug together*Not proven, since a local search*")]
    public void Report_maps_the_columns_that_matter_together(string flag, string verdict)
    {
        string page = Report("select", InteractionTests.Csv(drug: Hostile), "cured", flag, "--no-estimate");

        TextOf(page).Should().Match(verdict).And.Match("*Columns that matter together*dose * drug*0 to *percentage points of cured = yes*");
        File.ReadAllText(page).Should().Contain("class=\"over\"").And.Contain("class=\"under\"").And.NotContain("<img");
    }

    [Fact]
    public void Largest_category_effects_are_shown_though_their_rows_are_fewest()
    {
        // Twenty towns have 30 rows each and next to no effect; two have 15 rows and an effect of ±100.
        var ordinary = Enumerable.Range(0, 600).Select(i => $"town{i % 20},{i % 7}\n");
        var extreme = Enumerable.Range(0, 15).Select(i => $"Dearest,{100 + i % 7}\nCheapest,{-100 + i % 7}\n");

        string text = TextOf(Report("select", "town,price\n" + string.Concat(ordinary.Concat(extreme)), "price", "--no-estimate"));

        text.Should().Match("*Dearest +*Cheapest -*12 more categories with smaller effects*");
    }

    [Theory]
    [InlineData(-0.3, 2)]
    [InlineData(-0.02, 1)]
    [InlineData(-900, 40)]
    [InlineData(-1, 1)]
    public void Axis_has_a_mark_on_each_side_of_zero_that_its_values_reach(double least, double most)
    {
        var axis = (Axis.Over("", [least, most]) with { Steps = 4 }).PaddedAroundZero();

        axis.Ticks.Should().Contain(tick => tick < 0).And.Contain(0).And.Contain(tick => tick > 0);
        (axis.Most - axis.Least).Should().BeLessThan(2 * (most - least));
    }

    [Fact]
    public void Axis_of_positive_values_has_no_negative_mark() =>
        Axis.Over("", [0, 3]).PaddedAroundZero().Ticks.Should().OnlyContain(tick => tick >= 0);

    [ChromiumFact]
    public async Task Every_kind_of_report_is_whole_in_a_browser_and_text_stays_text()
    {
        static string Hostilely(string label) =>
            Customers.Csv(label).Replace("age", Hostile).Replace("pro", $"p{Hostile}").Replace("yes", $"y{Hostile}")
                .Replace("basic", "One_Story_1946_and_Newer_Styles");
        string[] matrix = ["--ignore", "noise,region"];
        Dictionary<string, string> figureOfPage = new()
        {
            [Report("select", Hostilely("churn"), "churn")] = "ROC curve",
            [Report("select", Hostilely("tier"), "tier")] = "Confusion matrix",
            [Report("select", Hostilely("spend"), "spend")] = "Predicted against actual",
            [Report("fit", Hostilely("churn"), "churn", matrix)] = "ROC curve",
            [Report("fit", Hostilely("tier"), "tier", ["--method", "cv-multiclass", .. matrix])] = "Confusion matrix",
            [Report("fit", Hostilely("spend"), "spend", ["--method", "cv-regression", .. matrix])] = "Predicted against actual",
        };

        var pages = await Browse([.. figureOfPage.Keys.Select(Path.GetFileName)]);

        pages.Should().HaveCount(2 * figureOfPage.Count);
        foreach (var page in pages)
        {
            string which = $"{page["name"]} at {page["width"]} pixels";
            ((string)page["text"])
                .Should().ContainAll(Hostile, figureOfPage[PathOf((string)page["name"])]).And.NotContainAny("NaN", "Infinity");
            ((int)page["foreign"], (int)page["requests"], (int)page["overflow"], (int)page["cutLabels"]).Should().Be((0, 0, 0, 0), which);
            ((int)page["charts"]).Should().BeGreaterThan(1, which);
            page["brokenWords"].AsArray().Should().BeEmpty(which);
            ((bool)page["isStyled"]).Should().BeTrue(which);
        }
    }

    private static string TextOf(string path)
    {
        string body = File.ReadAllText(path).Split("<body>")[1];
        return Regex.Replace(WebUtility.HtmlDecode(Regex.Replace(body, "<[^>]*>", " ")), @"\s+", " ");
    }

    private string Report(string command, string text, string label, params string[] flags)
    {
        string path = PathOf($"{command}-{label}.html");
        Run([command, Save(text), "--label", label, "--time-limit", "none", "--report", path, .. flags]).Succeeded();
        return path;
    }

    private async Task<JsonArray> Browse(string[] names)
    {
        string harness = Save(Harness.Replace("NAMES", $"['{string.Join("', '", names)}']"), "harness.html");
        string[] flags =
        [
            "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--disable-component-update",
            "--allow-file-access-from-files", $"--user-data-dir={PathOf("profile")}", "--dump-dom", new Uri(harness).AbsoluteUri,
        ];
        using var browser = Process.Start(
            new ProcessStartInfo(ChromiumFactAttribute.Path, flags) { RedirectStandardOutput = true, RedirectStandardError = true });
        var errors = browser.StandardError.ReadToEndAsync();
        string dom = await browser.StandardOutput.ReadToEndAsync();
        await browser.WaitForExitAsync();

        string json = Regex.Match(dom, "<pre id=\"out\">(.*?)</pre>", RegexOptions.Singleline).Groups[1].Value;
        json.Should().NotBeEmpty(await errors);
        return JsonNode.Parse(WebUtility.HtmlDecode(json)).AsArray();
    }
}

/// <summary>A test that needs Debian's Chromium, which <c>.ci/run</c> installs.</summary>
public sealed class ChromiumFactAttribute : FactAttribute
{
    public const string Path = "/usr/bin/chromium";

    public ChromiumFactAttribute() => Skip = File.Exists(Path) ? null : $"{Path} is not installed.";
}
