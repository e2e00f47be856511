using VppWorker.Contracts.Plans;
using VppWorker.Dispatch;
using VppWorker.Formats.Plans;
using VppWorker.Worker.Windowing;

namespace VppWorker.Worker.Dispatching;

/// <summary>The settings of live dispatch, as users give them and as a plan records them.</summary>
internal sealed record DispatchSettings(PlanOptions Options, WindowSettings Window)
{
    /// <summary>False plans each window alone.</summary>
    public bool MayJoin { get; init; } = true;

    public DispatchRules ToRules() => new(Options.ToSolverOptions(), new WindowLimits(Window.MaxSeconds, Window.MaxTrips))
    {
        Notice = TimeSpan.FromSeconds(Options.MinNoticeSeconds),
        TimeLimit = TimeSpan.FromSeconds(Options.TimeLimitSeconds),
        ReplanAhead = TimeSpan.FromSeconds(Options.ReplanAheadSeconds),
        MayJoin = MayJoin,
    };
}
