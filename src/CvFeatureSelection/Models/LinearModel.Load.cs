namespace CvFeatureSelection;

/// <summary>Opens saved models of two classes.</summary>
public static class LinearModel
{
    internal static ModelFile File { get; } = new(nameof(LinearModel), Version: 1);

    /// <summary>Opens a file written by <see cref="LinearModel{TLabel}.Save"/>. It predicts exactly as the saved model did.</summary>
    /// <typeparam name="TLabel">A number type, bool, char or an enum; or string, which opens any model with its labels as text.</typeparam>
    /// <exception cref="InvalidDataException">The model is damaged, is from a newer release, or has labels of another type.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static LinearModel<TLabel> Load<TLabel>(string path)
        where TLabel : notnull => File.Load(path, LinearModel<TLabel>.Read);

    /// <summary>Reads the text of <see cref="LinearModel{TLabel}.ToJson"/>.</summary>
    /// <inheritdoc cref="Load" path="/typeparam"/>
    /// <exception cref="InvalidDataException">The model is damaged, is from a newer release, or has labels of another type.</exception>
    public static LinearModel<TLabel> FromJson<TLabel>(string json)
        where TLabel : notnull => File.FromJson(json, LinearModel<TLabel>.Read);
}
