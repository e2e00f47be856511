namespace VppWorker.Formats.Trips;

/// <summary>The fields of a trip file, and the headers that people give them.</summary>
internal static class TripHeaders
{
    public const string TripId = "trip_id";
    public const string VehicleId = "vehicle_id";
    public const string Departure = "earliest_departure";
    public const string Arrival = "latest_arrival";
    public const string DepartureDate = "departure_date";
    public const string ArrivalDate = "arrival_date";
    public const string BookedAt = "booked_at";
    public const string BookingDate = "booking_date";
    public const string FleetId = "fleet_id";
    public const string CanLead = "can_lead";
    public const string CanFollow = "can_follow";
    public const string DrivenSinceBreak = "driven_since_break_s";
    public const string DrivenSinceRest = "driven_since_rest_s";
    public const string OnDuty = "on_duty_s";
    public const string Sequence = "sequence";
    public const string Loading = "loading_s";
    public const string Unloading = "unloading_s";
    public const string ExtendedDaysLeft = "extended_days_left";
    public const string ReducedRestsLeft = "reduced_rests_left";
    public const string DrivingLeftThisWeek = "driving_left_this_week_s";

    // The empty word lets a name stand alone.
    private const string TimeWords = " time datetime at utc";
    private const string Driving = "driven driving drivingtime drivetime";
    private const string Units = "s sec secs seconds min mins minutes h hr hrs hours";
    private const string PointWords = "latlon latlng latlong lonlat lnglat coordinates coords point wkt";

    /// <summary>Each field with its headers, as keys, best first.</summary>
    public static IReadOnlyDictionary<string, string[]> ByField { get; } = List();

    /// <summary>Beside a column of dates, these are the departure's time of day. Alone they could be anything.</summary>
    public static string[] BareTimes { get; } = Words("time timeofday hour uhrzeit zeit heure hora");

    /// <summary>What a date and its time may be called to be the departure, as in "Ship Date" and "Ship Time". Best first.</summary>
    public static string[] DepartureSubjects { get; } = Words(
        "earliestdeparture earliestpickup earliest departure depart dep pickup pu ready ship shipping shipment collection collect "
        + "dispatch despatch load loading start etd abfahrt abfahrts abhol lade");

    /// <summary>The same for the deadline.</summary>
    public static string[] DeadlineSubjects { get; } = Words(
        "latestarrival latestdelivery latest deadline due deliverby arriveby delivery deliver del unload unloading liefer entlade");

    /// <summary>Words for what happened at the destination. Such a time is no deadline, but such a date may be a deadline's.</summary>
    public static string[] ArrivalSubjects { get; } = Words("arrival arrive eta dropoff drop destination dest end finish");

    /// <summary>Words for an order's paperwork, whose dates and times are not the trip's.</summary>
    public static string[] PaperworkSubjects { get; } = Words("order book creat updat modif invoic request print export pay");

    private static Dictionary<string, string[]> List()
    {
        // A drop-off or arrival time is absent on purpose: it records what happened, and is no deadline.
        var headers = new Dictionary<string, string[]>(StringComparer.Ordinal)
        {
            [TripId] = Words("tripid trip tripno tripnumber id orderid shipmentid loadid jobid requestid rideid"),
            [VehicleId] = Words("vehicleid vehicle truckid truck"),
            [Departure] =
            [
                .. Pairs("earliestdeparture earlieststart earliestpickup earliest departure depart", TimeWords),
                .. Pairs("pickup tpeppickup lpeppickup", TimeWords),
                .. Words("starttime startdatetime startedat startat tripstarttime tripstarttimestamp"),
                .. Words("readytime readyat notbefore departafter etd"),
            ],
            [Arrival] = Pairs("latestarrival latestdelivery latestdropoff deadline latest arriveby deliverby due", TimeWords),
            [DepartureDate] = Words("departuredate pickupdate startdate date datum fecha"),
            [ArrivalDate] = Words("arrivaldate deadlinedate duedate"),
            [BookedAt] = Words("bookedat bookingtime bookedtime"),
            [BookingDate] = Words("bookingdate bookeddate"),
            [FleetId] = Pairs("fleet carrier haulier hauler", "id name code "),
            [CanLead] = Words("canlead maylead canbeleader abletolead leadallowed"),
            [CanFollow] = Words("canfollow mayfollow canbefollower abletofollow followallowed"),
            [DrivenSinceBreak] = WithUnits([.. Pairs(Driving, "sincebreak sincelastbreak"), "sincebreak", "continuousdriving"]),
            [DrivenSinceRest] = WithUnits([.. Pairs(Driving, "sincerest sincelastrest today"), "sincerest", "dailydriving"]),
            [OnDuty] = WithUnits(Words("onduty ondutytime timeonduty dutytime onshift timeonshift")),
            [Sequence] = Pairs("sequence seq leg legsequence toursequence", " no number"),

            // Without a unit, a loading time is as likely to be a time of day.
            [Loading] = Pairs("loading loadingtime loadtime loadingduration", Units),
            [Unloading] = Pairs("unloading unloadingtime unloadtime unloadingduration", Units),
            [ExtendedDaysLeft] = Left("extendeddays extendeddrivingdays extendeddrives extensions drivingextensions 10hdays 10hourdays"),
            [ReducedRestsLeft] = Left("reducedrests reduceddailyrests reducedrestperiods reductions 9hrests 9hourrests"),
            [DrivingLeftThisWeek] = WithUnits(
            [
                .. Pairs(string.Join(' ', Left("driving drivingtime drivetime drivinghours ")), "thisweek week"),
                .. Left("weeklydriving weeklydrivingtime weeklydrivetime weeklydrivinghours weeklyhours"),
            ]),
        };
        AddEnd("origin", "origin originid from source", "origin orig from start pickup source src o pu departure startstation");
        AddEnd(
            "destination",
            "destination destinationid dest to target",
            "destination dest to end dropoff target dst d do delivery drop arrival endstation");
        return headers;

        void AddEnd(string end, string alone, string words)
        {
            headers[$"{end}_node"] = [.. Pairs(words, "node nodeid"), .. Words(alone), .. Pairs(words, PointWords)];
            headers[$"{end}_lon"] = [.. Pairs(words, "lon lng long longitude x"), .. Pairs("lon lng long longitude", words)];
            headers[$"{end}_lat"] = [.. Pairs(words, "lat latitude y"), .. Pairs("lat latitude", words)];
        }
    }

    /// <summary>Each name with a unit after it, with one before it, and with none.</summary>
    private static string[] WithUnits(string[] names)
    {
        string spaced = string.Join(' ', names);
        return [.. Pairs(spaced, Units), .. Pairs("seconds minutes hours", spaced), .. names];
    }

    /// <summary>Each name as what is left. Alone, it might as well be what is used up.</summary>
    private static string[] Left(string names) => [.. Pairs(names, "left remaining available"), .. Pairs("remaining available", names)];

    private static string[] Words(string words) => words.Split(' ');

    private static string[] Pairs(string firsts, string seconds)
    {
        var pairs = new List<string>();
        foreach (string first in Words(firsts))
        {
            foreach (string second in Words(seconds))
                pairs.Add(first + second);
        }

        return [.. pairs];
    }
}
