using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Health;

/// <summary>Why a worker is not ready.</summary>
/// <param name="Part"><c>database</c>, <c>broker</c>, or <c>work</c> for anything else.</param>
/// <param name="Cause">One line for an operator.</param>
/// <param name="Lasting">The time since the duty last got on.</param>
internal sealed record Problem(string Part, string Cause, TimeSpan Lasting);

/// <summary>
/// Something that must keep getting on: a loop's rounds, or the work on one message. When it has not for too long, the worker is stuck,
/// whatever the cause. Disposing it ends the watch.
/// </summary>
internal sealed class Duty(WorkerHealth health, TimeProvider clock, string name, TimeSpan patience) : IDisposable
{
    private volatile Exception? lastFailure;
    private long lastProgress = clock.GetTimestamp();

    /// <summary>True for a check, whose failure is a problem at once. Other work may fail and be tried again within its patience.</summary>
    public bool IsCheck { get; init; }

    public bool MayNeedNetwork { get; init; }

    public void GotOn()
    {
        Volatile.Write(ref lastProgress, clock.GetTimestamp());
        lastFailure = null;
    }

    public void Failed(Exception error) => lastFailure = error;

    public Problem? FindProblem()
    {
        Exception? failure = lastFailure;
        TimeSpan lasting = clock.GetElapsedTime(Volatile.Read(ref lastProgress));
        if (failure is not null && (IsCheck || lasting > patience))
            return new Problem(Outage.ServerAtFault(failure) ?? "work", Outage.Describe(failure), lasting);
        return lasting > patience ? new Problem("work", $"{name} has taken more than {patience.TotalSeconds:0} s.", lasting) : null;
    }

    public void Dispose() => health.Forget(this);
}
