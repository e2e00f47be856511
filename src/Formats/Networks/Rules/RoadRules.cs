using VppWorker.Formats.Files;

namespace VppWorker.Formats.Networks.Rules;

/// <summary>Turns a road's tags into what the vehicle may do there, and counts the roads that it cannot use.</summary>
internal sealed class RoadRules
{
    /// <summary>Makes a road for local traffic dear enough that a trip leaves it by a near exit.</summary>
    private const double LocalCostFactor = 4;
    private const double UnpavedSpeed = 30;

    public static readonly string[] MainRoads = ["motorway", "trunk"];

    private static readonly string[] PlainKeys =
        ["highway", "area", "impassable", "smoothness", "junction", "service", "hov", "surface", "motorroad", "tunnel"];

    private static readonly string[] ImplicitSpeedKeys = ["zone:maxspeed", "maxspeed:type", "source:maxspeed", "zone:traffic"];

    private readonly NetworkReadOptions options;
    private readonly ImportReport report;
    private readonly string elements;
    private readonly Restriction oneWay;
    private readonly Direction forward;
    private readonly Direction backward;

    // A country has millions of roads but few kinds of them.
    private readonly HashSet<RoadUse> kinds = [];
    private int withoutClass;
    private int withUnreadableLimit;
    private string? unreadableLimit;
    private int withOccasionalBan;
    private string? occasionalBan;
    private bool anyOpenToPlatoons;
    private bool anyWithClass;

    /// <param name="options">The vehicle and the costs.</param>
    /// <param name="report">Takes the count of roads dropped.</param>
    /// <param name="elements">What the file calls its roads, such as "ways".</param>
    public RoadRules(NetworkReadOptions options, ImportReport report, string elements)
    {
        this.options = options;
        this.report = report;
        this.elements = elements;
        oneWay = new Restriction("oneway", "", options.Vehicle);
        forward = new Direction(new AccessRules(options.Vehicle, ":forward"), new Restriction("maxspeed", ":forward", options.Vehicle));
        backward = new Direction(new AccessRules(options.Vehicle, ":backward"), new Restriction("maxspeed", ":backward", options.Vehicle));
    }

    /// <summary>Set it if the file has road classes: a road without one is then a minor road, and otherwise a main road.</summary>
    public bool FileHasClasses { get; set; }

    /// <summary>The keys that have a say in how a road is driven.</summary>
    public IReadOnlySet<string> Keys =>
        field ??= new HashSet<string>([.. PlainKeys, .. ImplicitSpeedKeys, .. oneWay.Keys, .. forward.Keys, .. backward.Keys]);

    private RoadClass Unclassed => FileHasClasses ? RoadClass.Find("road")! : RoadClass.Unknown;

    /// <summary>Null if the vehicle cannot use the road.</summary>
    public RoadUse? UseOf(Tags tags)
    {
        RoadClass? roadClass = tags.Get("highway") is { } highway ? RoadClass.Find(highway) : Unclassed;
        if (roadClass is null || tags.Get("area") == "yes")
            return Drop("that are paths, areas or otherwise no roads for motor vehicles");
        if (tags.Get("impassable") == "yes" || tags.Get("smoothness") == "impassable")
            return Drop("that are impassable");

        (bool goesForward, bool goesBackward) = DirectionsOf(tags, roadClass);
        string cause = "whose one-way direction changes with the time of day";
        var use = new RoadUse(
            goesForward ? PassageOf(tags, roadClass, forward, ref cause) : null,
            goesBackward ? PassageOf(tags, roadClass, backward, ref cause) : null)
        {
            Class = roadClass,
        };
        if ((use.Forward ?? use.Backward) is not { } passage)
            return Drop(cause);

        withoutClass += tags.ContainsKey("highway") ? 0 : 1;
        anyOpenToPlatoons |= !passage.ClosedToPlatoons;
        anyWithClass |= roadClass.Name.Length > 0;
        if ((forward.Access.UnreadableLimit(tags) ?? backward.Access.UnreadableLimit(tags)) is { } limit)
        {
            withUnreadableLimit++;
            unreadableLimit ??= limit;
        }

        if (OccasionalBan(tags, use) is { } key)
        {
            withOccasionalBan++;
            occasionalBan ??= $"{key}={tags[key]}";
        }

        if (!kinds.TryGetValue(use, out RoadUse? known))
            kinds.Add(known = use);
        return known;
    }

    /// <summary>For a road that the vehicle cannot use, what a driver is told; null if it is no road for motor vehicles at all.</summary>
    public string? ClosureOf(Tags tags)
    {
        if (RoadClass.Find(tags.Get("highway") ?? "") is not { NeedsPermission: false } || tags.Get("area") == "yes")
            return null;
        return forward.Access.ExceededLimit(tags) ?? backward.Access.ExceededLimit(tags) ?? "a road that is closed to the vehicle";
    }

    /// <summary>Reports what was assumed of the roads seen.</summary>
    public void Finish()
    {
        if (withoutClass > 0)
        {
            double speed = Math.Min(Unclassed.Speed, options.Vehicle.TopSpeed);
            string kind = FileHasClasses ? "minor" : "main", roads = UserText.Count(withoutClass, "road");
            report.Notices.Add(
                FormattableString.Invariant($"{roads} without a class: taken as {kind}, at {speed} km/h where no limit is given."));
        }

        if (withUnreadableLimit > 0)
        {
            string roads = UserText.Count(withUnreadableLimit, "road");
            report.Warnings.Add($"{roads} with a limit that cannot be read, such as {UserText.Quote(unreadableLimit)}: taken as open.");
        }

        if (withOccasionalBan > 0)
        {
            string roads = UserText.Count(withOccasionalBan, "road");
            report.Warnings.Add($"{roads} with a ban for some hours or occasions, such as {UserText.Quote(occasionalBan)}: taken as open.");
        }

        if (options is { PlatoonsOnMainRoads: true, PlatoonRoads: null } && anyWithClass)
            report.Notices.Add("the preset keeps platoons to motorways and trunk roads; --platoon-roads names other classes, or all.");
        if (!anyOpenToPlatoons)
            report.Warnings.Add("no road is of a class in --platoon-roads, so no platoon can form.");
    }

    private RoadUse? Drop(string cause)
    {
        report.Drop($"{elements} {cause}");
        return null;
    }

    /// <summary>The key of a tag that closes a direction of the road now and then; null if there is none.</summary>
    private string? OccasionalBan(Tags tags, RoadUse use)
    {
        if (!tags.Keys.Any(key => key.EndsWith(":conditional", StringComparison.Ordinal)))
            return null;

        return (use.Forward is null ? null : forward.Access.OccasionalBan(tags))
            ?? (use.Backward is null ? null : backward.Access.OccasionalBan(tags))
            ?? oneWay.ValuesAtSomeTime(tags)
                .FirstOrDefault(rule => (rule.Value, use) is ("yes", { Backward: not null }) or ("-1", { Forward: not null })).Key;
    }

    private (bool Forward, bool Backward) DirectionsOf(Tags tags, RoadClass roadClass) => oneWay.Value(tags) switch
    {
        "yes" or "true" or "1" => (true, false),
        "-1" or "reverse" => (false, true),
        "no" or "false" or "0" or "alternating" => (true, true),
        "reversible" => (false, false),
        _ => (true, roadClass.Name != "motorway" && tags.Get("junction") is not ("roundabout" or "circular")),
    };

    private Passage? PassageOf(Tags tags, RoadClass roadClass, Direction direction, ref string cause)
    {
        bool needsPermission = roadClass.NeedsPermission || tags.Get("service") == "emergency_access" || tags.Get("hov") == "designated";
        Access permission = direction.Access.ByPermission(tags, needsPermission), size = direction.Access.BySize(tags);
        if (needsPermission && permission is Access.Unmapped or Access.Private)
        {
            cause = "that are tracks, pedestrian streets or special lanes, with no permission for the vehicle";
            return null;
        }

        if (permission == Access.Closed || size == Access.Closed)
        {
            cause = permission == Access.Closed
                ? "closed to the vehicle by access tags"
                : "with a weight or size limit below the vehicle's";
            return null;
        }

        Access access = permission > size ? permission : size;
        double costFactor = roadClass.CostFactor * (access == Access.Open ? 1 : LocalCostFactor);
        return new Passage(SpeedOf(tags, roadClass, direction), options.CostIsLength ? 1 : costFactor, IsClosedToPlatoons(roadClass))
        {
            Class = roadClass,
            Access = access,
            IsTunnel = tags.Get("tunnel") is not (null or "no" or "building_passage"),
        };
    }

    private bool IsClosedToPlatoons(RoadClass roadClass) => options.PlatoonRoads is { } allowed
        ? !roadClass.IsAmong(allowed)
        : options.PlatoonsOnMainRoads && roadClass.Name.Length > 0 && !roadClass.IsAmong(MainRoads);

    private double SpeedOf(Tags tags, RoadClass roadClass, Direction direction)
    {
        double? limit = null;
        bool isForTrucks = false;
        foreach ((string value, string mode) in direction.MaxSpeed.Values(tags))
        {
            if (limit is not null)
                break;
            limit = Measures.Speed(value, options.Vehicle.IsHeavy);
            isForTrucks = limit is not null && mode.StartsWith("hgv", StringComparison.Ordinal);
        }

        // A mapped number is the limit for cars. Where the zone has a lower one for trucks, as on a German country road, that holds too.
        bool isExpressway = roadClass.Name == "motorway" || (tags.Get("motorroad") == "yes" && tags.Get("oneway") == "yes");
        foreach (string key in ImplicitSpeedKeys)
        {
            if (tags.Get(key) is not { } zone || Measures.Speed(zone, options.Vehicle.IsHeavy) is not { } inZone)
                continue;
            if (limit is null || (!isForTrucks && !isExpressway && inZone < limit && inZone < Measures.Speed(zone, isHeavy: false)))
                limit = inZone;
        }

        bool isUnpaved = tags.Get("surface") is "unpaved" or "gravel" or "dirt" or "ground" or "earth" or "grass" or "sand" or "mud";
        return Math.Min(Math.Min(limit ?? roadClass.Speed, options.Vehicle.TopSpeed), isUnpaved ? UnpavedSpeed : double.MaxValue);
    }

    private sealed record Direction(AccessRules Access, Restriction MaxSpeed)
    {
        public IEnumerable<string> Keys => Access.Keys.Concat(MaxSpeed.Keys);
    }
}
