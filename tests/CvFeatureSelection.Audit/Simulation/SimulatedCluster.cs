namespace CvFeatureSelection.Audit;

/// <summary>What befalls one exchange.</summary>
internal enum Mishap
{
    None,
    OrderLost,
    OrderRepeated,
    OldOrderArrives,
    AnswerLost,
    AnswerLate,
    NoAnswer,
    OldAnswerReturned,

    /// <summary>The worker forgets all, and then an old order reaches it.</summary>
    WorkerRestarts,

    /// <summary>The worker forgets all, and is not listed for a while.</summary>
    WorkerDies,
}

/// <summary>
/// Real workers in this process, behind a transport that misbehaves as it is told. All happens on the caller's thread or while that
/// waits, so a fit on <see cref="Clock"/> takes the same course every time.
/// </summary>
/// <param name="joins">When each worker joins.</param>
internal sealed class SimulatedCluster(params TimeSpan[] joins) : IWorkerPool, IWorkerSession
{
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(3);

    private readonly Dictionary<string, Member> members = joins.Index()
        .ToDictionary(join => $"worker {join.Index}", join => new Member { ListedFrom = join.Item });

    public SimulatedClock Clock { get; init; } = new();
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>The switches of the workers' search.</summary>
    public BuiltInSolver Solver { get; init; } = new();

    public Func<Mishap> NextMishap { get; init; } = () => Mishap.None;

    /// <summary>How many bounds a worker computes before its next report.</summary>
    public Func<int> NextStride { get; init; } = () => 1000;

    /// <summary>It picks the old messages that turn up again.</summary>
    public Random Random { get; init; } = new(0);

    public ReadOnlyMemory<byte> Data { get; private set; }

    /// <summary>The orders that were sent, whether or not they arrived.</summary>
    public List<(string Worker, byte[] Order)> Orders { get; } = [];

    /// <summary>The first failure of a worker that no mishap explains. The caller would only hand its nodes to another.</summary>
    public Exception WorkerFault { get; private set; }

    public bool IsDisposed { get; private set; }

    /// <summary>A cluster whose workers are all there from the start.</summary>
    public static TimeSpan[] AtOnce(int workers) => new TimeSpan[workers];

    public IWorkerSession Open(ReadOnlyMemory<byte> data)
    {
        Data = data;
        return this;
    }

    public Task<IReadOnlyCollection<string>> ListWorkersAsync(CancellationToken cancellationToken) =>
        Task.FromResult<IReadOnlyCollection<string>>([.. members.Keys.Where(worker => members[worker].ListedFrom <= Clock.Elapsed)]);

    public Task PrepareAsync(string worker, CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task<byte[]> ExchangeAsync(string worker, byte[] order, CancellationToken cancellationToken)
    {
        Orders.Add((worker, order));
        var member = members[worker];
        var mishap = NextMishap();
        BeforeDelivery(member, order, mishap);
        byte[] answer = Deliver(member, order) ?? throw new IOException("The worker does not have that assignment.");
        if (mishap is Mishap.AnswerLate or Mishap.NoAnswer)
        {
            var delay = mishap == Mishap.AnswerLate ? Delay : Timeout.InfiniteTimeSpan;
            await Task.Delay(delay, Clock, cancellationToken).ConfigureAwait(false);
        }

        return mishap switch
        {
            Mishap.AnswerLost => throw new IOException("The answer was lost."),
            Mishap.OldAnswerReturned => Recent(member).Answer,
            _ => answer,
        };
    }

    public void Dispose()
    {
        IsDisposed = true;
        foreach (var member in members.Values)
        {
            member.Forget();
        }
    }

    private void BeforeDelivery(Member member, byte[] order, Mishap mishap)
    {
        if (mishap is Mishap.WorkerRestarts or Mishap.WorkerDies)
        {
            member.Forget();
        }

        switch (mishap)
        {
            case Mishap.OrderLost:
                throw new IOException("The order was lost.");
            case Mishap.WorkerDies:
                member.ListedFrom = Clock.Elapsed + Delay;
                throw new IOException("The worker has died.");
            case Mishap.OrderRepeated:
                Deliver(member, order);
                break;
            case Mishap.OldOrderArrives or Mishap.WorkerRestarts when member.Past.Count > 0:
                Deliver(member, Recent(member).Order);
                break;
        }
    }

    /// <summary>One of the last few exchanges, which are the likeliest to be about the present assignment.</summary>
    private (byte[] Order, byte[] Answer) Recent(Member member) => member.Past[^Random.Next(1, Math.Min(member.Past.Count, 4) + 1)];

    /// <returns>The answer, or null if the order is about work that the worker does not have.</returns>
    private byte[] Deliver(Member member, byte[] order)
    {
        try
        {
            member.Worker ??= new(Data, Solver);
            byte[] answer = member.Worker.Exchange(order, NextStride());
            member.Past.Add((order, answer));
            return answer;
        }
        catch (InvalidOperationException refusal) when (refusal.Message.StartsWith("The worker does not have", StringComparison.Ordinal))
        {
            return null;
        }
        catch (Exception fault)
        {
            WorkerFault ??= fault;
            member.ListedFrom = TimeSpan.MaxValue;
            throw;
        }
    }

    private sealed class Member
    {
        public TimeSpan ListedFrom { get; set; }
        public SteppedWorker Worker { get; set; }
        public List<(byte[] Order, byte[] Answer)> Past { get; } = [];

        public void Forget()
        {
            Worker?.Dispose();
            Worker = null;
        }
    }
}
