namespace CvFeatureSelection.Tool;

/// <summary>Faults of a file or a flag that the user can put right. Each names the cause, the place and the remedy.</summary>
internal sealed class InputException(params IReadOnlyList<string> problems) : Exception(string.Join(' ', problems))
{
    public IReadOnlyList<string> Problems => problems;

    public static void ThrowIfAny(IReadOnlyList<string> problems)
    {
        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }
    }
}
