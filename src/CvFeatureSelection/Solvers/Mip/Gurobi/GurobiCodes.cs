namespace CvFeatureSelection;

/// <summary>Constants of Gurobi's class <c>GRB</c>, which have the same values in every version.</summary>
internal static class GurobiCodes
{
    /// <summary>A bound of this size is none, and so is a value that a callback reads.</summary>
    public const double Infinity = 1e100;

    public const int Minimize = 1;
    public const int MaxInt = 2_000_000_000;
    public const int MaxThreads = 1024;

    // The types of variables.
    public const char Binary = 'B';
    public const char Continuous = 'C';

    // Errors. NoCode is the library's own, for a failure that Gurobi did not report.
    public const int NoCode = 0;
    public const int OutOfMemory = 10001;
    public const int DataNotAvailable = 10005;
    public const int NoLicence = 10009;
    public const int SizeLimitExceeded = 10010;
    public const int NumericError = 10014;
    public const int NotConvex = 10020;

    // Where a callback is made from.
    public const int InMip = 3;
    public const int AtSolution = 4;
    public const int AtMessage = 6;

    // What a callback can read there.
    public const int MipBound = 3001;
    public const int Message = 6001;
}
