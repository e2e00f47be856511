using System.Collections.Concurrent;

namespace VppWorker.Worker.Health;

/// <summary>All of a worker's duties. The readiness probe, the metric <c>vpp.worker.stuck</c> and <c>vpp status</c> read this.</summary>
/// <param name="clock">Real time, also where the pipeline runs on a test's clock.</param>
internal sealed class WorkerHealth(TimeProvider clock)
{
    /// <summary>A loop makes a round every second or two.</summary>
    private static readonly TimeSpan LoopPatience = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<Duty, bool> duties = [];

    /// <summary>Set when the worker has ended itself, for a reason that no waiting mends.</summary>
    public Exception? EndedBy { get; set; }

    /// <param name="name">The subject of a sentence, such as "Sending the outbox".</param>
    /// <param name="patience">By default that of a loop.</param>
    public Duty Watch(string name, TimeSpan? patience = null) => Add(new Duty(this, clock, name, patience ?? LoopPatience));

    /// <summary>The work on a message, which may have to wait for a network.</summary>
    public Duty WatchMessage(string name, TimeSpan patience) => Add(new Duty(this, clock, name, patience) { MayNeedNetwork = true });

    /// <summary>A large network takes minutes to fetch. While that gets on, no message is stuck.</summary>
    public void NetworkGotOn()
    {
        foreach (Duty duty in duties.Keys.Where(duty => duty.MayNeedNetwork))
            duty.GotOn();
    }

    public Duty WatchCheck(string name) => Add(new Duty(this, clock, name, LoopPatience) { IsCheck = true });

    public void Forget(Duty duty) => duties.TryRemove(duty, out _);

    /// <summary>Each cause once, the longest lasting first. Empty while all is well.</summary>
    public List<Problem> Problems() =>
    [
        .. duties.Keys
            .Select(duty => duty.FindProblem())
            .OfType<Problem>()
            .OrderByDescending(problem => problem.Lasting)
            .DistinctBy(problem => problem.Cause),
    ];

    private Duty Add(Duty duty)
    {
        duties[duty] = true;
        return duty;
    }
}
