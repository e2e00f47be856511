namespace VppWorker.Solver;

/// <summary>The limits on a driver's hours. Weekly rests and crews of two are not modelled.</summary>
public enum DriverRules
{
    /// <summary>No limits.</summary>
    None,

    /// <summary>Regulation (EC) 561/2006: 45 minutes' break after 4.5 hours of driving, and 11 hours' rest after 9.</summary>
    Eu,

    /// <summary>49 CFR 395.3: 30 minutes' break after 8 hours of driving, and 10 hours' rest after 11.</summary>
    Us,
}
