using System.Text;

namespace CvFeatureSelection;

/// <summary>Opens saved models.</summary>
public static class LinearModel
{
    /// <summary>Opens a file written by <see cref="LinearModel{TLabel}.Save"/>. It predicts exactly as the saved model did.</summary>
    /// <typeparam name="TLabel">A number type, bool, char or an enum; or string, which opens any model with its labels as text.</typeparam>
    /// <exception cref="InvalidDataException">The model is damaged, is from a newer release, or has labels of another type.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static LinearModel<TLabel> Load<TLabel>(string path)
        where TLabel : notnull
    {
        try
        {
            return ModelJson.Read<TLabel>(File.ReadAllText(path, ModelJson.StrictUtf8), $"The file '{path}'");
        }
        catch (DecoderFallbackException error)
        {
            throw new InvalidDataException($"The file '{path}' is damaged or is not a saved model: it is not UTF-8 text.", error);
        }
    }

    /// <summary>Reads the text of <see cref="LinearModel{TLabel}.ToJson"/>.</summary>
    /// <inheritdoc cref="Load" path="/typeparam"/>
    /// <exception cref="InvalidDataException">The model is damaged, is from a newer release, or has labels of another type.</exception>
    public static LinearModel<TLabel> FromJson<TLabel>(string json)
        where TLabel : notnull => ModelJson.Read<TLabel>(json ?? throw new ArgumentNullException(nameof(json)), "The JSON");
}
