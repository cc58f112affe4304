using System.Globalization;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

/// <summary>Tables whose score on shuffled folds misleads, and their harmless look-alikes.</summary>
public class TrapTests
{
    private static readonly WarningKind[] TrapKinds = [WarningKind.RepeatedSubjects, WarningKind.TimeOrder, WarningKind.LabelLeak];

    [Theory]
    [InlineData("patient_id", TableTask.Binary, false, false)]
    [InlineData("SubjectNo", TableTask.Regression, true, false)]
    [InlineData("Proband", TableTask.Multiclass, false, true)]
    [InlineData("wer", TableTask.Regression, true, true)]
    public void Repeated_subjects_are_named_with_the_cure(string name, TableTask task, bool isNumber, bool hasTrait)
    {
        var table = Visits(name, task, isNumber, hasTrait);

        var warning = Traps(table).Should().ContainSingle().Subject;

        warning.Kind.Should().Be(WarningKind.RepeatedSubjects);
        warning.Message.Should().Contain($"name '{name}' with WithGroupColumn");
        warning.Features.Should().Equal(0);
        Traps(table, Quick.WithGroupColumn(name)).Should().BeEmpty();
    }

    [Theory]
    [InlineData("postcode")]
    [InlineData("store_id")]
    [InlineData("colour")]
    public void Category_with_an_effect_is_no_subject(string name) =>
        Traps(Visits(name, TableTask.Regression, isNumber: false, hasTrait: false)).Should().BeEmpty();

    [Fact]
    public void Excluded_id_warns_only_while_a_trait_still_marks_its_subjects()
    {
        var selector = Quick.WithExcludedColumns("patient");

        Traps(Visits("patient", TableTask.Binary, false, hasTrait: true), selector).Kinds().Should().Equal(WarningKind.RepeatedSubjects);
        Traps(Visits("patient", TableTask.Binary, false, hasTrait: false), selector).Should().BeEmpty();
    }

    [Fact]
    public void Subjects_of_a_few_rows_are_found_in_a_long_table() =>
        Traps(Visits("patient", TableTask.Regression, isNumber: true, hasTrait: false, subjects: 10_000, visits: 4))
            .Kinds().Should().Equal(WarningKind.RepeatedSubjects);

    [Theory]
    [InlineData(TableTask.Binary, 20)]
    [InlineData(TableTask.Regression, 500)]
    [InlineData(TableTask.Multiclass, 20)]
    public void Batches_warn_only_if_they_go_with_the_label(TableTask task, int columns)
    {
        Traps(Batches(task, columns, effectOnLabel: 2)).Of(WarningKind.RepeatedSubjects).Should().Contain("The batches of 'tray' shift");
        Traps(Batches(task, columns, effectOnLabel: 0)).Should().BeEmpty();
    }

    [Theory]
    [InlineData(TableTask.Regression, "oldest first")]
    [InlineData(TableTask.Regression, "newest first")]
    [InlineData(TableTask.Regression, "shuffled")]
    [InlineData(TableTask.Regression, "undated")]
    [InlineData(TableTask.Binary, "oldest first")]
    [InlineData(TableTask.Multiclass, "undated")]
    public void Unrelated_series_draw_the_warning_of_time_order(TableTask task, string order)
    {
        var random = new Random(3);
        int[] rows = [.. Enumerable.Range(0, 600)];
        var dates = FeatureColumn.FromText("Datum", rows.Select(Day));
        FeatureColumn[] walks = [.. "abcde".Select(name => Numbers($"{name}", Walk(random, rows.Length)))];
        FeatureTable table = new([dates, .. walks, Label(Walk(random, rows.Length), task)]);
        table = order switch
        {
            "newest first" => table.TakeRows(rows.Reverse()),
            "shuffled" => table.TakeRows(rows.OrderBy(_ => random.Next())),
            "undated" => new(table.Columns.Skip(1)),
            _ => table,
        };

        Traps(table).Of(WarningKind.TimeOrder).Should().Contain("'a'").And.Contain("WithTimeColumn");
        Traps(table, Quick.WithTimeColumn(order == "undated" ? "a" : "Datum")).Should().BeEmpty();
    }

    [Fact]
    public void Series_that_truly_follows_another_is_no_trap()
    {
        var random = new Random(4);
        double[] cause = Walk(random, 600);
        var dates = FeatureColumn.FromText("date", Enumerable.Range(0, cause.Length).Select(Day));
        var effect = Numbers("y", cause.Zip(Normals(random, 600), (x, noise) => x + noise));

        Traps(new(dates, Numbers("cause", cause), effect)).Should().BeEmpty();
    }

    [Theory]
    [InlineData("sum", "it follows from 'a' + 'b'")]
    [InlineData("sum with mistakes", "it follows from 'a' + 'b'")]
    [InlineData("rounded mean", "it follows from 'a' + 'b' + 'c'")]
    [InlineData("duration", "it follows from 'end' − 'start'")]
    [InlineData("weighted", "it follows from a weighted sum of")]
    [InlineData("won", "its class 'yes' is decided by 'a' − 'b'")]
    [InlineData("result", "is decided by")]
    public void Label_that_is_computed_from_columns_is_a_leak(string formula, string expected)
    {
        var random = new Random(5);
        double[] Counts() => [.. Normals(random, 400).Select(value => Math.Round(100 + 15 * value))];
        double[] a = Counts(), b = Counts(), c = Counts(), stay = Counts(), start = [.. Counts().Select(value => 1000 * value)];
        var rows = Enumerable.Range(0, a.Length);
        var label = formula switch
        {
            "sum" => Numbers("y", rows.Select(i => a[i] + b[i])),
            "sum with mistakes" => Numbers("y", rows.Select(i => a[i] + b[i] + (i % 40 == 0 ? 30 : 0))),
            "rounded mean" => Numbers("y", rows.Select(i => Math.Round((a[i] + b[i] + c[i]) / 3))),
            "duration" => Numbers("y", stay),
            "weighted" => Numbers("y", rows.Select(i => Math.Round(1.19 * a[i] + 0.3 * c[i], 2))),
            "won" => FeatureColumn.FromText("y", rows.Select(i => a[i] > b[i] || (a[i] == b[i] && i % 2 == 0) ? "yes" : "no")),
            _ => FeatureColumn.FromText("y", rows.Select(i => $"{Math.Sign(a[i] - b[i])}th")),
        };
        FeatureColumn[] wide = [.. Enumerable.Range(0, formula == "sum" ? 300 : 3).Select(j => Numbers($"n{j}", Counts()))];
        FeatureColumn[] times = [Numbers("start", start), Numbers("end", start.Zip(stay, (first, days) => first + days))];

        Traps(new([Numbers("a", a), Numbers("b", b), Numbers("c", c), .. times, .. wide, label]))
            .Of(WarningKind.LabelLeak).Should().Contain(expected);
    }

    [Fact]
    public void Strong_relation_with_noise_and_classes_far_apart_are_no_leaks()
    {
        var random = new Random(6);
        double[] a = Normals(random, 500), b = Normals(random, 500), noise = Normals(random, 500);
        double[] latent = [.. a.Select((value, i) => value + b[i] + 0.1 * noise[i])];
        FeatureColumn Apart(string name, double[] values) => Numbers(name, values.Select((value, i) => value + (noise[i] > 0 ? 4 : 0)));

        Traps(new(Numbers("a", a), Numbers("b", b), Label(latent, TableTask.Regression))).Should().BeEmpty();
        Traps(new(Numbers("a", a), Numbers("b", b), Label(latent, TableTask.Binary))).Should().BeEmpty();
        Traps(new(Apart("a", a), Apart("b", b), FeatureColumn.FromBooleans("y", noise.Select(value => value > 0)))).Should().BeEmpty();
    }

    [Theory]
    [InlineData(TableTask.Binary, false)]
    [InlineData(TableTask.Binary, true)]
    [InlineData(TableTask.Multiclass, false)]
    [InlineData(TableTask.Regression, false)]
    public void Cells_that_are_filled_for_one_outcome_only_are_a_leak(TableTask task, bool isEmptyInstead)
    {
        var random = new Random(7);
        double[] latent = Normals(random, 500);
        var fees = latent.Select(value => (value > 0.6 && random.Next(8) > 0) != isEmptyInstead ? random.NextDouble() : double.NaN);
        var leaning = latent.Select(value => random.NextDouble() < (value > 0.6 ? 0.7 : 0.2) ? "asked" + random.Next(3) : null);
        FeatureTable table = new(FeatureColumn.FromText("survey", leaning), Numbers("fee", fees), Label(latent, task));

        var warning = Traps(table).Should().ContainSingle().Subject;

        warning.Message.Should().StartWith("Whether a cell is filled gives the label 'y' away, in 'fee'.");
        warning.Features.Should().Equal(1);
    }

    [Fact]
    public void Under_two_in_a_hundred_tables_without_a_trap_draw_a_warning()
    {
        var alarms = Enumerable.Range(0, 200).SelectMany(seed => Traps(Harmless(seed)).Take(1), (seed, warning) => $"{seed}: {warning}");

        alarms.Should().HaveCountLessThan(4);
    }

    private static SelectionWarning[] Traps(FeatureTable table, TableSelector selector = null) =>
        [.. (selector ?? Quick).Screen(table, "y").Warnings.Where(warning => TrapKinds.Contains(warning.Kind))];

    private static string Day(int count) => new DateOnly(2020, 1, 1).AddDays(count).ToString("O", CultureInfo.InvariantCulture);

    private static double[] Walk(Random random, int count)
    {
        double position = 0;
        return [.. Normals(random, count).Select(step => position += step)];
    }

    /// <summary>The values themselves, their halves, or their thirds.</summary>
    private static FeatureColumn Label(double[] latent, TableTask task)
    {
        double[] sorted = [.. latent.Order()];
        int classes = task == TableTask.Binary ? 2 : 3;
        return task == TableTask.Regression
            ? Numbers("y", latent)
            : FeatureColumn.FromText("y", latent.Select(value => $"class {Array.BinarySearch(sorted, value) * classes / sorted.Length}"));
    }

    /// <summary>Shuffled visits of subjects, each with a level of the label that no measurement shows.</summary>
    private static FeatureTable Visits(string name, TableTask task, bool isNumber, bool hasTrait, int subjects = 50, int visits = 10)
    {
        var random = new Random(1);
        int[] subjectOfRow = [.. Enumerable.Range(0, subjects * visits).Select(row => row / visits).OrderBy(_ => random.Next())];
        double[] levels = Normals(random, subjects), heights = Normals(random, subjects), noise = Normals(random, subjectOfRow.Length);
        return new(
            isNumber
                ? Numbers(name, subjectOfRow.Select(id => 100.0 + id))
                : FeatureColumn.FromText(name, subjectOfRow.Select(id => $"S{id}")),
            Numbers("height", hasTrait ? subjectOfRow.Select(id => heights[id]) : Normals(random, noise.Length)),
            Numbers("pulse", Normals(random, noise.Length)),
            Label([.. subjectOfRow.Select((id, row) => levels[id] + 0.5 * noise[row])], task));
    }

    private static FeatureTable Batches(TableTask task, int columns, double effectOnLabel)
    {
        var random = new Random(2);
        int[] batchOfRow = [.. Enumerable.Range(0, 160).Select(_ => random.Next(8))];
        double[] Shifted(double size, double[] shifts) =>
            [.. Normals(random, 160).Select((value, i) => value + size * shifts[batchOfRow[i]])];
        var measured = Enumerable.Range(0, columns).Select(j => Numbers($"m{j}", Shifted(1, Normals(random, 8)))).ToList();
        var trays = FeatureColumn.FromText("tray", batchOfRow.Select(batch => $"T{batch}"));
        return new([trays, .. measured, Label(Shifted(effectOnLabel, Normals(random, 8)), task)]);
    }

    /// <summary>Independent rows with correlated, skewed, whole and gappy numbers, categories and dates. Many are sorted.</summary>
    private static FeatureTable Harmless(int seed)
    {
        var random = new MathNet.Numerics.Random.MersenneTwister(seed, threadSafe: false);
        int count = (int)(40 * Math.Pow(30, random.NextDouble()));
        double[] common = Normals(random, count), latent = new double[count];
        double correlation = random.Next(3);
        var columns = new List<FeatureColumn>();
        for (int left = random.Next(3, 20); left > 0; left--)
        {
            double[] x = [.. Normals(random, count).Select((value, i) => value + correlation * common[i])];
            double[] effects = Normals(random, random.Next(2, 60));
            int[] levels = [.. x.Select(_ => random.Next(effects.Length))];
            (FeatureColumn Column, Func<int, double> Effect) made = random.Next(8) switch
            {
                0 => (FeatureColumn.FromText($"c{left}", levels.Select(level => $"L{level}")), i => effects[levels[i]]),
                1 => (Numbers($"k{left}", levels.Select(level => (double)level)), i => effects[levels[i]]),
                2 => (Numbers($"w{left}", x.Select(value => Math.Round(3 * value))), i => Math.Abs(x[i])),
                3 => (FeatureColumn.FromText($"d{left}", x.Select(value => Day((int)(200 * value)))), i => x[i]),
                4 => (Numbers($"s{left}", x.Select(Math.Exp)), i => x[i]),
                5 => (Numbers($"g{left}", x.Select(value => random.Next(10) < (value > 0 ? 4 : 1) ? double.NaN : value)), i => x[i]),
                _ => (Numbers($"x{left}", x), i => x[i]),
            };
            double weight = columns.Count == 0 ? 1 : random.Next(-1, 2);
            latent = [.. latent.Select((sum, i) => sum + weight * made.Effect(i))];
            columns.Add(made.Column);
        }

        double noise = 0.3 * Math.Pow(10, random.NextDouble());
        latent = [.. latent.Zip(Normals(random, count), (signal, error) => signal + noise * error)];
        FeatureTable table = new([.. columns, Label(latent, (TableTask)(seed % 3))]);
        var key = random.Next(4) switch { 0 => table["y"], 1 => columns[0], _ => null };
        return key is null ? table : table.TakeRows(Enumerable.Range(0, count).OrderBy(row => key[row]));
    }
}
