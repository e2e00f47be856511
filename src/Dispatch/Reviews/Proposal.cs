using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Reviews;

/// <summary>A part of a review's plan that can be taken or left by itself.</summary>
internal sealed class Proposal
{
    /// <summary>The reviewed trips that get another route or other times.</summary>
    public List<string> Moved { get; } = [];

    public List<Platoon> Ended { get; } = [];

    public List<Platoon> Formed { get; } = [];

    /// <summary>What the pool saves by it.</summary>
    public Cost Gain { get; set; }
}
