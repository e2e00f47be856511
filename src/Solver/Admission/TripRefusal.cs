using System.Globalization;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Admission;

/// <summary>Why a trip cannot be planned and the likely fix, in words that do not depend on the machine's culture.</summary>
internal sealed class TripRefusal(RejectionReason reason, FormattableString cause, string fix)
{
    public string Message => $"{FormattableString.Invariant(cause)} {fix}";

    public RejectedTrip For(string tripId) => new(tripId, reason, Message);

    public static string Time(long unixMilliseconds) =>
        Units.TimeAt(unixMilliseconds).ToString("yyyy-MM-dd'T'HH:mm:ss.FFF'Z'", CultureInfo.InvariantCulture);
}
