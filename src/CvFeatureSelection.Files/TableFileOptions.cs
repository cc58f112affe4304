using System.Text;

namespace CvFeatureSelection.Tool.Files;

/// <summary>What the user says about a file. Whatever is null is detected.</summary>
/// <param name="Encoding">The encoding, unless a byte-order mark gives one.</param>
/// <param name="Delimiter">The character between cells.</param>
/// <param name="DecimalMark">A point or a comma.</param>
/// <param name="HeaderLine">The line of the column names, from 1; 0 if there is none.</param>
internal sealed record FileFormat(Encoding? Encoding = null, char? Delimiter = null, char? DecimalMark = null, int? HeaderLine = null);
