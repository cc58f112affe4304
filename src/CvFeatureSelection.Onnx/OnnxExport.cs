using CvFeatureSelection.Onnx;
using Google.Protobuf;

namespace CvFeatureSelection;

/// <summary>
/// Writes a <see cref="TableModel"/> as ONNX, in double precision. Each of its columns is an input of shape [rows, 1] under its own
/// name: strings for categories, with the empty one for a gap; or doubles, with NaN for a gap and a date as days since 1970-01-01.
/// The outputs are <c>value</c> for regression, or else <c>label</c> and <c>probabilities</c>.
/// </summary>
public static class OnnxExport
{
    /// <summary>The bytes of an ONNX file.</summary>
    /// <param name="model">The model.</param>
    /// <exception cref="NotSupportedException">It has a term that ONNX cannot express, which the message names, or no term.</exception>
    public static byte[] ToOnnx(this TableModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return OnnxModel.Of(model).ToByteArray();
    }

    /// <summary>Writes <see cref="ToOnnx"/> to a file, which is replaced whole or not at all.</summary>
    /// <param name="model">The model.</param>
    /// <param name="path">The file.</param>
    /// <exception cref="NotSupportedException">It has a term that ONNX cannot express, which the message names, or no term.</exception>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static void SaveOnnx(this TableModel model, string path)
    {
        byte[] bytes = model.ToOnnx();
        AtomicFile.WriteBytes(path, file => file.Write(bytes));
    }
}
