using System.Reflection;

namespace CvFeatureSelection;

/// <summary>Turns what goes wrong in binding to Gurobi, or in a call of it, into an error that says what to do.</summary>
internal static class GurobiErrors
{
    public static GurobiException MissingMember(Assembly assembly, string member) =>
        new($"{assembly.GetName().Name} has no {member}. Use Gurobi.Optimizer 11 or later, or export the model and solve the file.");

    /// <param name="thrown">What Gurobi's member threw.</param>
    /// <param name="code">Its error code, or <see cref="GurobiCodes.NoCode"/> if it is not one of Gurobi's own exceptions.</param>
    /// <param name="secrets">What must not show in the error.</param>
    public static GurobiException FailedCall(Exception thrown, int code, Secrets secrets)
    {
        var cause = code == GurobiCodes.NoCode ? thrown.GetBaseException() : thrown;
        string said = secrets.Hide(cause.Message).TrimEnd('.', ' ', '\n');

        // Loggers print inner exceptions too, so one that holds a secret is left out.
        string fullText = thrown.ToString();
        bool holdsSecret = secrets.Hide(fullText) != fullText;
        return new GurobiException(Explain(cause, code, said), code, holdsSecret ? null : thrown);
    }

    private static string Explain(Exception cause, int code, string said) => code switch
    {
        GurobiCodes.NoLicence =>
            $"Gurobi found no valid licence: {said}. Put gurobi.lic in your home folder, name it in GRB_LICENSE_FILE, "
            + "or pass WLS or Compute Server parameters. The built-in search needs no licence.",
        GurobiCodes.SizeLimitExceeded =>
            $"The model is too large for this size-limited Gurobi licence: {said}. Use a full licence, fewer features, folds or rows, "
            + "or the built-in search, which has no such limit.",
        GurobiCodes.NoCode when cause is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException =>
            $"Gurobi's native library could not be loaded: {said}. Run a 64-bit process, and reference Gurobi.Optimizer from the "
            + "application itself or put Gurobi's libraries on the system's search path.",
        GurobiCodes.NoCode => $"A call to Gurobi failed: {said}.",
        _ => Invariant($"Gurobi reported error {code}: {said}."),
    };
}
