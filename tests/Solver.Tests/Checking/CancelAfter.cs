namespace VppWorker.Solver.Tests.Checking;

/// <summary>Cuts a run short at a point that does not depend on the clock.</summary>
internal sealed class CancelAfter(int reports, CancellationTokenSource stop) : IProgress<PlanningProgress>
{
    public void Report(PlanningProgress value)
    {
        reports--;
        if (reports == 0)
            stop.Cancel();
    }
}
