namespace VppWorker.Contracts;

/// <summary>Why a trip, an amendment or a cancellation was refused. More codes may be added.</summary>
public static class RejectionCodes
{
    /// <summary>A field is missing, unreadable or contradicts another.</summary>
    public const string Invalid = "invalid";

    /// <summary>The trip's id occurs more than once in its batch or file.</summary>
    public const string DuplicateTrip = "duplicate_trip";

    /// <summary>No network of that name has been imported.</summary>
    public const string UnknownNetwork = "unknown_network";

    /// <summary>The network has no node of that id.</summary>
    public const string UnknownNode = "unknown_node";

    /// <summary>A coordinate is farther from the network than the snap distance.</summary>
    public const string OffNetwork = "off_network";

    /// <summary>No road leads from the origin to the destination.</summary>
    public const string NoRoute = "no_route";

    /// <summary>Even the fastest route arrives late.</summary>
    public const string DeadlineUnreachable = "deadline_unreachable";

    /// <summary>The driver needs a break or a rest on a stretch that has no stop.</summary>
    public const string NoStop = "no_stop";

    /// <summary>The trip needs more driving than its driver has left this week.</summary>
    public const string WeeklyLimit = "weekly_limit";

    /// <summary>The trip has left and can no longer be amended.</summary>
    public const string AlreadyDeparted = "already_departed";

    /// <summary>A later version of the trip stands.</summary>
    public const string Superseded = "superseded";

    /// <summary>The vehicle's trip cannot end before its next may start.</summary>
    public const string VehicleConflict = "vehicle_conflict";

    /// <summary>The worker failed on the trip again and again, even when planning it alone. Its log has the cause.</summary>
    public const string PlanningFailed = "planning_failed";

    /// <summary>A report is of a trip that has no assignment.</summary>
    public const string UnknownTrip = "unknown_trip";

    /// <summary>A report's place is not on its trip's route.</summary>
    public const string OffRoute = "off_route";
}
