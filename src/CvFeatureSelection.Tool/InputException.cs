namespace CvFeatureSelection.Tool;

/// <summary>A file or a flag that the user can put right. The message names the cause, the place and the remedy.</summary>
internal sealed class InputException(string message) : Exception(message);
