using System.Text.Json;

namespace CvFeatureSelection.Tests.Baselines;

/// <summary>One file's entry in <c>data/baselines.json</c>.</summary>
public sealed record BaselineCase(string File, L1Case[] L1Svm, RfeCase SvmRfe, LogisticCase LrAic, LogisticCase LrBic)
{
    private static readonly BaselineCase[] All =
        JsonSerializer.Deserialize<BaselineCase[]>(System.IO.File.ReadAllText(Table.PathOf("baselines.json")), JsonSerializerOptions.Web);

    public static TheoryData<string> Files => [.. All.Select(reference => reference.File)];

    public static BaselineCase Of(string file) => All.Single(reference => reference.File == file);
}

public sealed record L1Case(double C, double Objective, double[] Weights, double Bias);

public sealed record RfeCase(double C, int[] Ranking);

public sealed record LogisticCase(double Criterion, int[] Selected);
