using VppWorker.Dispatch.Drafts;

namespace VppWorker.Worker.Planning;

/// <summary>
/// Says how much to ask of the solver at each attempt at a window. An exception is the window's own fault. An attempt that just never
/// ended may not be: its worker may have been killed for any reason. So trips are rejected soon for the one, and late for the other.
/// </summary>
internal sealed class Fallbacks
{
    private const int FullAttempts = 3;
    private const int MostExceptionsAlone = 3;

    /// <summary>A window that kills its worker does so every time, and gets here. One that is only unlucky all but never does.</summary>
    private const int MostAttemptsAlone = 12;

    private int exceptionsAlone;

    /// <summary>Attempts are numbered from 1, over all workers.</summary>
    public SolveMode ModeOf(int attempt)
    {
        if (attempt <= FullAttempts)
            return SolveMode.AsConfigured;
        bool isHopeless = exceptionsAlone >= MostExceptionsAlone || attempt > FullAttempts + MostAttemptsAlone;
        return isHopeless ? SolveMode.RejectAll : SolveMode.DriveAlone;
    }

    /// <summary>Only an exception with every trip driving alone brings rejection nearer: there is nothing simpler to try.</summary>
    public void CountExceptionAlone() => exceptionsAlone++;
}
