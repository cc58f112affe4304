using System.Collections.Concurrent;

namespace CvFeatureSelection.Tests.Resumption;

/// <summary>What happens to one call.</summary>
internal enum Mishap { None, OrderLost, AnswerLost, OrderRepeated, OldOrderArrives, OldAnswerReturned, WorkerRestarts }

/// <summary>Workers in this process, behind a transport that misbehaves as a test says.</summary>
internal sealed class UnreliablePool(int workers, Func<Mishap> next = null) : IWorkerPool, IWorkerSession
{
    private readonly ConcurrentDictionary<string, SearchWorker> running = [];
    private readonly ConcurrentDictionary<string, (byte[] Order, byte[] Answer)> first = [];

    public TimeSpan Patience { get; init; } = TimeSpan.MaxValue;
    public ReadOnlyMemory<byte> Data { get; private set; }
    public ConcurrentQueue<(string Worker, byte[] Order)> Orders { get; } = [];
    public bool IsDisposed { get; private set; }

    public IWorkerSession Open(ReadOnlyMemory<byte> data)
    {
        Data = data;
        return this;
    }

    public Task<IReadOnlyCollection<string>> ListWorkersAsync(CancellationToken cancellationToken) =>
        Task.FromResult<IReadOnlyCollection<string>>([.. Enumerable.Range(0, workers).Select(index => $"worker {index}")]);

    public Task PrepareAsync(string worker, CancellationToken cancellationToken) =>
        Task.FromResult(running.GetOrAdd(worker, _ => new(Data, threads: 1)));

    public async Task<byte[]> ExchangeAsync(string worker, byte[] order, CancellationToken cancellationToken)
    {
        Orders.Enqueue((worker, order));
        var mishap = next?.Invoke() ?? Mishap.None;
        bool hasPast = first.TryGetValue(worker, out var past);
        switch (mishap)
        {
            case Mishap.OrderLost:
                throw new IOException("The order was lost.");
            case Mishap.OrderRepeated:
                await running[worker].ExchangeAsync(order);
                break;
            case Mishap.OldOrderArrives when hasPast:
                await ((Task)running[worker].ExchangeAsync(past.Order)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                break;
            case Mishap.WorkerRestarts:
                running[worker].Dispose();
                running[worker] = new(Data, threads: 1);
                break;
        }

        byte[] answer = await running[worker].ExchangeAsync(order);
        first.TryAdd(worker, (order, answer));
        return mishap switch
        {
            Mishap.AnswerLost => throw new IOException("The answer was lost."),
            Mishap.OldAnswerReturned when hasPast => past.Answer,
            _ => answer,
        };
    }

    public void Dispose()
    {
        IsDisposed = true;
        foreach (var worker in running.Values)
        {
            worker.Dispose();
        }
    }
}
