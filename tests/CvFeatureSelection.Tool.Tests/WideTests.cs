using System.Text.RegularExpressions;

namespace CvFeatureSelection.Tool.Tests;

public class WideTests : CommandTest
{
    [Fact]
    public void Json_has_the_shortlist_with_its_own_status_and_the_curve_of_sizes()
    {
        var json = Run("select", Spectra(j => $"g{j}"), "--label", "y", "--auto", "--no-estimate", "--json").Json;

        ((string)json["status"]).Should().Be("Unproven");
        ((string)json["shortlist"]["status"], (double)json["shortlist"]["gap"]).Should().Be(("Optimal", 0));
        json["selectedColumns"].AsArray().GetValues<string>().Should().Equal("g5", "g50");
        json["shortlist"]["columns"].AsArray().GetValues<string>().Should().Contain(["g5", "g50"]);
        ((int)json["sizeCurve"][1]["columns"]).Should().Be(2);
        ((double)json["sizeCurve"][1]["score"]).Should().BeGreaterThan(0.95);
    }

    [Fact]
    public void Screen_and_report_say_what_is_proven_and_do_not_list_every_column()
    {
        string file = Spectra(j => $"g{j}", columns: 2000);

        var outcome = Run("select", file, "--label", "y", "--auto", "--no-estimate", "--report", PathOf("report.html")).Succeeded();

        string page = File.ReadAllText(PathOf("report.html"));
        outcome.Error.Should().Contain("Choosing from 2,000 columns");
        foreach (string text in new[] { outcome.Output, page })
        {
            text.Should().Contain("Proven best of a shortlist, not of all 2,000 columns");
            Regex.Matches(text, @"\bg\d+\b").Select(name => name.Value).Distinct().Should().HaveCountLessThan(200);
        }

        page.Should().Contain("What each number of columns scores");
    }

    [Theory]
    [InlineData("nm{0}", 900, 2, true)]
    [InlineData("{0} cm-1", 4000, -3.857, true)]
    [InlineData("X{0}", 400, 1, true)]
    [InlineData("X{0}", 1, 1, false)]
    public void Kept_columns_are_drawn_on_the_mean_spectrum_if_the_names_make_an_axis(string name, double first, double step, bool isDrawn)
    {
        string Name(int j) => string.Format(System.Globalization.CultureInfo.InvariantCulture, name, Math.Round(first + j * step, 2));

        Run("select", Spectra(Name), "--label", "y", "--auto", "--no-estimate", "--report", PathOf("report.html")).Succeeded();

        string figure = Regex.Match(File.ReadAllText(PathOf("report.html")), "aria-label=\"The mean spectrum.*?</svg>").Value;
        Regex.Matches(figure, "<title>(.*?)</title>").Select(dot => dot.Groups[1].Value).Should().Equal(isDrawn ? [Name(5), Name(50)] : []);
    }

    /// <summary>The label is the sum of columns 5 and 50, and a little noise.</summary>
    private string Spectra(Func<int, string> name, int columns = 80)
    {
        var random = new Random(0);
        string Row()
        {
            int[] cells = [.. Enumerable.Range(0, columns).Select(j => j + random.Next(1000))];
            return string.Join(',', [.. cells, cells[5] + cells[50] + random.Next(200)]);
        }

        string header = string.Join(',', Enumerable.Range(0, columns).Select(name).Append("y"));
        return Save(string.Join('\n', Enumerable.Range(0, 60).Select(_ => Row()).Prepend(header)));
    }
}
