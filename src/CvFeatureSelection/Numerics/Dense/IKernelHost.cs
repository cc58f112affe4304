namespace CvFeatureSelection;

/// <summary>What a long dense kernel needs from its caller: threads, and a way to be stopped.</summary>
internal interface IKernelHost
{
    /// <summary>Called every few million operations, perhaps on several threads. It abandons the kernel by throwing.</summary>
    void ThrowIfDue();

    /// <summary>Runs independent tasks, and returns when all have ended.</summary>
    void For(int count, Action<int> task);
}
