namespace VppWorker.Solver;

/// <summary>
/// Counts the optional steps of a run. A step that cancellation interrupts is thrown away whole, so the plan depends only on the
/// number of steps finished, and a replay that stops after as many gives the same plan.
/// </summary>
internal sealed class WorkMeter(PlanningControl control, int threads, CancellationToken cancellation) : IDisposable
{
    /// <summary>Without the token: some stages must finish, and the others look at it themselves.</summary>
    private readonly Workers workers = new(threads, CancellationToken.None);
    private readonly CancellationTokenSource cancelledOrLate =
        CancellationTokenSource.CreateLinkedTokenSource(cancellation, control.TimeLimit);
    private bool hasFirstPlan;
    private bool ignoresTimeLimit;

    public long StepsDone { get; private set; }

    public bool CutShort { get; private set; }

    public CancellationToken Cancellation => ignoresTimeLimit ? cancellation : cancelledOrLate.Token;

    public void Dispose() => cancelledOrLate.Dispose();

    /// <summary>Runs the stages that lead to a first plan. The time limit does not stop them, unless the run has such a plan.</summary>
    public void FindFirstPlan(Action stages)
    {
        ignoresTimeLimit = !hasFirstPlan;
        stages();
        ignoresTimeLimit = false;
        hasFirstPlan = true;
    }

    /// <summary>Runs a step unless the run is over. False means that its results must not be used.</summary>
    public bool TryStep(Action step)
    {
        CutShort |= StepsDone >= control.StopAfterWork || Cancellation.IsCancellationRequested;
        if (CutShort)
            return false;
        try
        {
            step();
            StepsDone++;
        }
        catch (OperationCanceledException) when (Cancellation.IsCancellationRequested)
        {
            CutShort = true;
        }

        return !CutShort;
    }

    public void Report(string stage, double fraction, double saving = 0) =>
        control.Progress?.Report(new PlanningProgress(stage, fraction, saving));

    /// <summary>Runs independent jobs on the allowed threads. Each thread makes its own scratch space.</summary>
    public void ForEach<TScratch>(int count, Func<TScratch> createScratch, Action<TScratch, int> job)
        where TScratch : class => ForEach(count, new TScratch?[Environment.ProcessorCount], createScratch, job);

    /// <summary>The same, with scratch space that the caller keeps from one call to the next: a place for each processor.</summary>
    public void ForEach<TScratch>(int count, TScratch?[] scratch, Func<TScratch> createScratch, Action<TScratch, int> job)
        where TScratch : class => workers.For(count, (index, thread) => job(scratch[thread] ??= createScratch(), index));

    /// <summary>Runs independent jobs as a stage, and reports how many are done whenever the calling thread finishes one.</summary>
    public void ForEachShown(string stage, int count, Action<int> job)
    {
        int caller = Environment.CurrentManagedThreadId;
        ForEach(count, index =>
        {
            job(index);
            if (Environment.CurrentManagedThreadId == caller)
                Report(stage, (index + 1.0) / count);
        });
    }

    public void ForEach(int count, Action<int> job) => workers.For(count, (index, _) => job(index));
}
