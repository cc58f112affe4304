namespace Gurobi;

public class GRBException : Exception
{
    internal GRBException(int errorCode, string message)
        : base(message) => ErrorCode = errorCode;

    public int ErrorCode { get; }

    internal static GRBException NotAvailable(string attribute) => new(10005, $"Unable to retrieve attribute '{attribute}'");
}
