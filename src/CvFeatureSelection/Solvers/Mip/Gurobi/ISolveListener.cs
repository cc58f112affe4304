namespace CvFeatureSelection;

/// <summary>Hears of a solve as it runs, on Gurobi's callback thread. Values are those of the model's first binaries.</summary>
internal interface ISolveListener
{
    void OnSolution(double[] values);

    void OnBound(double bound);

    void OnMessage(string text);
}
