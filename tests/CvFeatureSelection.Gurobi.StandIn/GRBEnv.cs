namespace Gurobi;

public class GRBEnv : IDisposable
{
    public GRBEnv()
        : this(empty: false)
    {
    }

    public GRBEnv(bool empty)
    {
        Settings = new(Script);
        Script.Environments.Enqueue(this);
        if (!empty)
        {
            Start();
        }
    }

    internal Script Script { get; } = Script.Current;
    internal Settings Settings { get; }
    internal bool IsStarted { get; private set; }
    internal bool IsDisposed { get; private set; }

    /// <summary>The model in use. An environment serves one thread, so a second one is an error here.</summary>
    internal GRBModel? Model { get; set; }

    public void Set(string param, string value) => Settings.Set(param, value, IsStarted);

    public void Start()
    {
        Script.OnStart(this);
        Settings.Print("Licensed to a test");
        IsStarted = true;
    }

    public void Dispose() => IsDisposed = Model is null ? true : throw new InvalidOperationException("A model outlives its environment.");
}
