namespace CvFeatureSelection;

/// <summary>Opens saved models of many classes.</summary>
public static class MulticlassModel
{
    internal static ModelFile File { get; } = new(nameof(MulticlassModel), Version: 1);

    /// <summary>Opens a file written by <see cref="MulticlassModel{TLabel}.Save"/>. It predicts exactly as the saved model did.</summary>
    /// <typeparam name="TLabel">A number type, bool, char or an enum; or string, which opens any model with its labels as text.</typeparam>
    /// <exception cref="InvalidDataException">The model is damaged, is from a newer release, or has labels of another type.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static MulticlassModel<TLabel> Load<TLabel>(string path)
        where TLabel : notnull => File.Load(path, MulticlassModel<TLabel>.Read);

    /// <summary>Reads the text of <see cref="MulticlassModel{TLabel}.ToJson"/>.</summary>
    /// <inheritdoc cref="Load" path="/typeparam"/>
    /// <exception cref="InvalidDataException">The model is damaged, is from a newer release, or has labels of another type.</exception>
    public static MulticlassModel<TLabel> FromJson<TLabel>(string json)
        where TLabel : notnull => File.FromJson(json, MulticlassModel<TLabel>.Read);
}
