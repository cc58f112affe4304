using System.Text;

namespace CvFeatureSelection.Tests.Models;

public sealed class SavedModelTests : IDisposable
{
    private static readonly RandomProblem Data = RandomProblem.Ordinary(1);
    private static readonly string Version1 = File.ReadAllText(Table.PathOf("model-v1.json"));

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    private enum Diagnosis { Benign, Malignant }

    private string ModelPath => Path.Combine(folder.FullName, "model.json");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Version_1_file_opens()
    {
        var model = LinearModel.Load<string>(Table.PathOf("model-v1.json"));

        model.FeatureNames.Should().Equal("age", "größe", "dose");
        model.SelectedIndices.Should().Equal(0, 2);
        model.Weights.Should().Equal(0.25, 0, -0.1 - 0.2);
        model.Metadata.Should().Equal(new Dictionary<string, string> { ["source"] = "trial" });
        model.DecisionFunction([10, 99, 0]).Should().Be(-1.5 + 0.25 * 10);
        model.Predict([10, 99, 0]).Should().Be("ill");
        model.Predict([0, 99, 0]).Should().Be("well");
        model.PredictProbability([10, 99, 0]).Should().BeApproximately(1 / (1 + Math.Exp(-(2 * 1 - 0.5))), 1e-15);
    }

    [Theory]
    [InlineData("de-DE", "en-US")]
    [InlineData("sv-SE", "ar-SA")]
    [InlineData("fa-IR", "tr-TR")]
    public void Loaded_model_predicts_the_same_bits_in_any_culture(string saving, string loading)
    {
        static IEnumerable<long> Bits(double[] values) => values.Select(BitConverter.DoubleToInt64Bits);
        for (int seed = 0; seed < 20; seed++)
        {
            var problem = RandomProblem.Awkward(seed, maxFeatures: 5);
            var model = problem.Fit().Model;

            string json = Cultures.In(saving, model.ToJson);
            var loaded = Cultures.In(loading, () => LinearModel.FromJson<int>(json));

            Bits(loaded.DecisionFunction(problem.X)).Should().Equal(Bits(model.DecisionFunction(problem.X)));
            Bits(loaded.PredictProbability(problem.X)).Should().Equal(Bits(model.PredictProbability(problem.X)));
            loaded.Predict(problem.X).Should().Equal(model.Predict(problem.X));
            loaded.SelectedIndices.Should().Equal(model.SelectedIndices);
            loaded.ToJson().Should().Be(json);
        }
    }

    [Fact]
    public void Labels_come_back_in_their_type_or_as_text()
    {
        Check(long.MinValue, long.MaxValue, "9223372036854775807");
        Check<byte>(0, 255, "255");
        Check(-0.5, 0.1 + 0.2, "0.30000000000000004");
        Check(-1f, 0.1f, "0.1");
        Check(0m, 1.50m, "1.50");
        Check(false, true, "True");
        Check(' ', 'é', "é");
        Check("", " \"null\"\n</script>😀", " \"null\"\n</script>😀");
        Check("A", "a", "a");
        Check(Diagnosis.Benign, Diagnosis.Malignant, "Malignant");

        void Check<T>(T negative, T positive, string text)
        {
            Cultures.In("de-DE", () => Fit(negative, positive).ToJson()).Should().Be(Fit(negative, positive).ToJson());
            Fit(negative, positive).Save(ModelPath);
            var loaded = Cultures.In("sv-SE", () => LinearModel.Load<T>(ModelPath));

            (loaded.NegativeLabel, loaded.PositiveLabel).Should().Be((negative, positive));
            LinearModel.Load<string>(ModelPath).PositiveLabel.Should().Be(text);
        }
    }

    [Fact]
    public void Labels_of_another_type_are_refused_not_misread()
    {
        Fails.With<InvalidDataException>(() => LinearModel.FromJson<int>(Version1), "*label 'well'*Int32*string*");
        Fails.With<InvalidDataException>(() => LinearModel.FromJson<Diagnosis>(Version1), "*label 'well'*Diagnosis*");
        Fails.With<InvalidDataException>(() => LinearModel.FromJson<double>(Fit("0", "1,5").ToJson()), "*label '1,5'*Double*");
        Fails.With<InvalidDataException>(() => LinearModel.FromJson<byte>(Fit(-1, 1).ToJson()), "*label '-1'*Byte*");
        Fails.With<InvalidDataException>(() => LinearModel.FromJson<bool>(Fit("TRUE", "true").ToJson()), "*both 'true'*");
    }

    [Fact]
    public void Names_and_metadata_are_saved_as_they_are()
    {
        string[] names = ["", "a\"b", "=1+1", "$id", "年齢", "A\"B"];
        var plain = new CvSvmSelector().WithMinFeatures(6).Fit(new FeatureMatrix(Data.X, names), Data.Y).Model;

        var loaded = LinearModel.FromJson<int>(plain.WithMetadata("k", "old").WithMetadata("K", "{\n}").WithMetadata("k", "new").ToJson());

        loaded.FeatureNames.Should().Equal(names);
        loaded.Weights.Should().Equal(plain.Weights);
        loaded.Metadata.Should().Equal(new Dictionary<string, string> { ["K"] = "{\n}", ["k"] = "new" });
        plain.Metadata.Should().BeEmpty();
    }

    [Fact]
    public void Model_without_probabilities_loads_without_them() =>
        LinearModel.FromJson<int>(Data.Fit().FoldModels[0].ToJson()).HasProbabilities.Should().BeFalse();

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2, \"bias\": []", "*version 2*Update*")]
    [InlineData("\"version\": 1", "\"version\": 0", "*damaged*version 0*")]
    [InlineData("\"version\": 1", "\"version\": \"1\"", "*damaged*line 3*version*")]
    [InlineData("\"format\"", "\"kind\"", "*not a saved model*")]
    [InlineData("\"bias\": -1.5,", "", "*damaged*bias*")]
    [InlineData("\"bias\": -1.5,", "\"bias\": 1, \"bias\": 2,", "*damaged*bias*")]
    [InlineData("-1.5", "-1,5", "*damaged*line 6*")]
    [InlineData("-1.5", "1e999", "*damaged*line 6*'bias' is too large*")]
    [InlineData("-1.5", "null", "*damaged at line 6: the field 'bias' must be a number, but is null.")]
    [InlineData("0.25", "[]", "*the field 'weights.age' must be a number, but is a list.")]
    [InlineData("\"slope\"", "\"slop\"", "*the field 'probability' lacks the field 'slope'.")]
    [InlineData("\"age\": 0.25", "\"agé\": 0.25", "*damaged*'agé'*")]
    [InlineData("\"age\": 0.25", "\"dose\": 0.25", "*damaged*dose*")]
    [InlineData("\"größe\"", "\"age\"", "*damaged*'age' twice*")]
    [InlineData("\"größe\"", "null", "*damaged*null*")]
    [InlineData("\"größe\"", "\"\\ud800\"", "*damaged*")]
    [InlineData("\"trial\"", "null", "*damaged*null*")]
    [InlineData("\"ill\"", "null", "*damaged*positiveLabel*")]
    [InlineData("\"ill\"", "\"well\"", "*both 'well'*")]
    public void Damaged_or_newer_file_is_refused_with_the_cause(string old, string replacement, string message)
    {
        File.WriteAllText(ModelPath, Version1.Replace(old, replacement, StringComparison.Ordinal));

        Fails.With<InvalidDataException>(() => LinearModel.Load<string>(ModelPath), "*model.json" + message);
    }

    [Fact]
    public void Every_truncation_and_any_other_json_is_refused()
    {
        foreach (string json in Enumerable.Range(0, Version1.TrimEnd().Length).Select(n => Version1[..n]).Concat(["null", "[]", "{}", "1"]))
        {
            Fails.With<InvalidDataException>(() => LinearModel.FromJson<string>(json), "The JSON is *");
        }
    }

    [Fact]
    public void File_saved_again_by_an_editor_opens_unless_its_text_would_be_misread()
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            File.WriteAllText(ModelPath, Version1.ReplaceLineEndings("\r\n"), encoding);
            LinearModel.Load<string>(ModelPath).FeatureNames[1].Should().Be("größe");
        }

        File.WriteAllText(ModelPath, Version1, Encoding.Latin1);
        Fails.With<InvalidDataException>(() => LinearModel.Load<string>(ModelPath), "*not UTF-8*");
    }

    [Fact]
    public void Failed_save_leaves_the_old_file_and_nothing_else()
    {
        File.WriteAllText(ModelPath, "old");
        var ambiguous = new CvSvmSelector().WithPositiveLabel(1).Fit(Data.X, Data.Labels<object>("1", 1)).Model;

        Fails.With<NotSupportedException>(() => ambiguous.Save(ModelPath), "*both read '1'*");
        Fails.With<NotSupportedException>(() => Fit("a", "\ud800").Save(ModelPath), "*surrogate*");
        Fails.With<IOException>(() => Fit(0, 1).Save(folder.FullName), "*folder*");
        Fails.With<IOException>(() => Fit(0, 1).Save(Path.Combine(folder.FullName, "no", "m.json")), "*m.json*does not exist*");

        File.ReadAllText(ModelPath).Should().Be("old");
        folder.GetFileSystemInfos().Should().ContainSingle();
    }

    [Fact]
    public void Save_keeps_a_link_and_the_permissions_of_the_file_behind_it()
    {
        if (!OperatingSystem.IsWindows())
        {
            File.WriteAllText(ModelPath, "old");
            File.SetUnixFileMode(ModelPath, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            var link = File.CreateSymbolicLink(Path.Combine(folder.FullName, "latest.json"), "model.json");

            Fit(0, 7).Save(link.FullName);

            LinearModel.Load<int>(ModelPath).PositiveLabel.Should().Be(7);
            File.GetUnixFileMode(ModelPath).Should().Be(UnixFileMode.UserRead | UnixFileMode.UserWrite);
            new FileInfo(link.FullName).LinkTarget.Should().Be("model.json");
        }
    }

    private static LinearModel<T> Fit<T>(T negative, T positive) => new CvSvmSelector().Fit(Data.X, Data.Labels(negative, positive)).Model;
}
