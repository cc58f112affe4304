namespace CvFeatureSelection;

/// <summary>Gurobi could not be found, was not licensed for the model, or reported an error. The message says what to do.</summary>
public sealed class GurobiException : Exception
{
    internal GurobiException(string message, int errorCode = GurobiCodes.NoCode, Exception? innerException = null)
        : base(message, innerException) => ErrorCode = errorCode;

    /// <summary>Gurobi's own code, such as 10009 for no licence; 0 if Gurobi could not be loaded or called.</summary>
    public int ErrorCode { get; }
}
