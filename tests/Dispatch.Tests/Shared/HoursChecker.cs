using VppWorker.Solver;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>Follows one driver through a trip, in seconds. It shares no code with the solver.</summary>
internal sealed class HoursChecker(DriverRules rules, DriverState? start)
{
    private const double Minute = 60;
    private const double Hour = 3600;
    private const double Tolerance = 0.0001;

    private readonly bool isEu = rules == DriverRules.Eu;
    private double sinceBreak = start?.DrivenSinceBreak.TotalSeconds ?? 0;
    private double sinceRest = start?.DrivenSinceRest.TotalSeconds ?? 0;
    private double onDuty = start?.OnDuty.TotalSeconds ?? 0;
    private bool hasFirstPart;

    public void Wait(double seconds)
    {
        if (onDuty == 0)
            return;

        bool isRest = seconds >= (isEu ? 11 : 10) * Hour;
        bool endsBreak = seconds >= (isEu && !hasFirstPart ? 45 : 30) * Minute;
        onDuty = isRest ? 0 : onDuty + seconds;
        sinceRest = isRest ? 0 : sinceRest;
        sinceBreak = endsBreak ? 0 : sinceBreak;
        hasFirstPart = !endsBreak && (hasFirstPart || seconds >= 15 * Minute);
    }

    public void Drive(double seconds, string tripId)
    {
        sinceBreak += seconds;
        sinceRest += seconds;
        onDuty += seconds;
        Assert.True(sinceBreak <= ((isEu ? 4.5 : 8) * Hour) + Tolerance, $"{tripId} drives {sinceBreak} s without a break");
        Assert.True(sinceRest <= ((isEu ? 9 : 11) * Hour) + Tolerance, $"{tripId} drives {sinceRest} s without a rest");
        Assert.True(onDuty <= ((isEu ? 13 : 14) * Hour) + Tolerance, $"{tripId} drives {onDuty} s into its shift");
    }
}
