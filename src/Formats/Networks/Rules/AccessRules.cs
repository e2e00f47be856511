using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Networks.Rules;

internal enum Access
{
    Unmapped,
    Open,

    /// <summary>Meant for those who start or end their trip there.</summary>
    Local,

    /// <summary>Meant for the owner and those who are let in, such as a truck that loads there.</summary>
    Private,
    Closed,
}

/// <summary>Whether one vehicle may pass in one direction, by the access tags and the limits on size and weight.</summary>
internal sealed class AccessRules
{
    /// <summary>No sign shows as many tonnes or metres, so such a number is in kilograms, pounds or centimetres.</summary>
    private const double AbsurdLimit = 200;

    private readonly Vehicle vehicle;
    private readonly Restriction access;
    private readonly Limit[] limits;

    public AccessRules(Vehicle vehicle, string direction)
    {
        this.vehicle = vehicle;
        access = new Restriction("access", direction, vehicle);
        limits =
        [
            Size("maxheight", vehicle.Height, height => vehicle with { Height = height }),
            Size("maxheight:physical", vehicle.Height, null),
            Size("maxwidth", vehicle.Width, width => vehicle with { Width = width }),
            Size("maxwidth:physical", vehicle.Width, null),
            Size("maxlength", vehicle.Length, length => vehicle with { Length = length }),
            Weight("maxweight", vehicle.Tonnes, Weighing),
            Weight("maxweightrating", vehicle.Tonnes, Weighing),
            Weight("maxgcweight", vehicle.Tonnes, Weighing),
            Weight("maxaxleload", vehicle.AxleTonnes, tonnes => vehicle with { AxleTonnes = tonnes }),
        ];

        Vehicle Weighing(double tonnes) => vehicle with { Tonnes = tonnes };

        Limit Size(string key, double actual, Func<double, Vehicle>? resized) =>
            new(key, new Restriction(key, direction, vehicle), Measures.Metres, actual, resized);

        Limit Weight(string key, double actual, Func<double, Vehicle> resized) =>
            new(key, new Restriction(key, direction, vehicle), Measures.Tonnes, actual, resized);
    }

    /// <summary>Every key that is looked at.</summary>
    public IEnumerable<string> Keys => limits.SelectMany(limit => limit.Restriction.Keys.Append(limit.ForDestination)).Concat(access.Keys);

    /// <param name="tags">Of a way or a node.</param>
    /// <param name="mustNameVehicles">True where a bare access=yes speaks of other users, as on a pedestrian street.</param>
    public Access ByPermission(Tags tags, bool mustNameVehicles = false)
    {
        // A ban that is lifted for deliveries, as by "yes @ delivery", leaves a road for local traffic.
        Access passing = ByPermission(tags, mustNameVehicles, isLocal: false);
        return !Admits(passing) && Admits(ByPermission(tags, mustNameVehicles, isLocal: true)) ? Access.Local : passing;

        bool Admits(Access permission) => permission < Access.Private && !(mustNameVehicles && permission == Access.Unmapped);
    }

    /// <summary>The key of a tag that keeps the vehicle out at some hours or on some occasions only; null if there is none.</summary>
    public string? OccasionalBan(Tags tags)
    {
        Access usual = ByPermission(tags);
        return access.ValuesAtSomeTime(tags).Where(rule => MeaningOf(rule.Value) is > Access.Open and var meaning && meaning > usual)
            .Concat(limits.Where(limit => !Exceeds(limit, limit.Restriction.Value(tags)))
                .SelectMany(limit => limit.Restriction.ValuesAtSomeTime(tags).Where(rule => Exceeds(limit, rule.Value))))
            .FirstOrDefault().Key;

        static bool Exceeds(Limit limit, string? value) => value is not null && limit.Read(value) < limit.Actual;
    }

    public Access BySize(Tags tags)
    {
        Access result = Access.Open;
        if (!HasLimits(tags))
            return result;
        foreach (Limit limit in limits)
        {
            if (limit.Restriction.Value(tags) is not { } usual || limit.Read(usual) is not { } most || most >= limit.Actual)
                continue;
            string forLocals = tags.Get(limit.ForDestination) ?? limit.Restriction.Value(tags, isLocal: true) ?? usual;
            if (limit.Read(forLocals) < limit.Actual && !IsLiftedByAccess(tags, limit, most))
                return Access.Closed;
            result = Access.Local;
        }

        return result;
    }

    /// <summary>The first limit that the vehicle is over, such as "a weight limit of 7.5 t"; null if there is none.</summary>
    public string? ExceededLimit(Tags tags)
    {
        foreach (Limit limit in limits)
        {
            if (limit.Restriction.Value(tags) is not { } value || !(limit.Read(value) < limit.Actual))
                continue;
            string kind = limit.Key.Split(':')[0] switch
            {
                "maxheight" => "height",
                "maxwidth" => "width",
                "maxlength" => "length",
                _ => "weight",
            };
            return FormattableString.Invariant($"a {kind} limit of {limit.Read(value):0.##} {(kind == "weight" ? "t" : "m")}");
        }

        return null;
    }

    /// <summary>An access tag or a limit whose value means nothing to us, as "key=value"; null if there is none.</summary>
    public string? UnreadableLimit(Tags tags)
    {
        if (access.Values(tags).FirstOrDefault() is ({ } permission, var mode) && permission != "unknown"
            && MeaningOf(permission) == Access.Unmapped)
        {
            return $"{(mode.Length == 0 ? "access" : mode)}={permission}";
        }

        if (!HasLimits(tags))
            return null;

        foreach (Limit limit in limits)
        {
            string? value = limit.Restriction.Value(tags);
            bool saysNoLimit = value is null or "none" or "no" or "default" or "unsigned" or "no_sign" or "no_indications" or "unlimited";
            bool isZero = NumberReader.TryParse(value, out double number) && number == 0;
            if (!saysNoLimit && !isZero && limit.Read(value!) is null or >= AbsurdLimit)
                return $"{limit.Key}={value}";
        }

        return null;
    }

    private static bool HasLimits(Tags tags)
    {
        foreach (string key in tags.Keys)
        {
            if (key.StartsWith("max", StringComparison.Ordinal) && !key.StartsWith("maxspeed", StringComparison.Ordinal))
                return true;
        }

        return false;
    }

    /// <summary>A list such as "agricultural;delivery" admits each group that it names.</summary>
    private static Access MeaningOf(string value) => value.ToLowerInvariant() switch
    {
        "yes" or "designated" or "permissive" or "official" or "public" => Access.Open,
        "destination" or "delivery" or "customers" or "discouraged" or "unsuitable" or "local" => Access.Local,
        "private" or "permit" => Access.Private,
        "no" or "agricultural" or "forestry" or "military" or "emergency" or "restricted" or "psv" or "bus" or "residents" or "employees"
            or "use_sidepath" => Access.Closed,
        _ when value.Contains(';', StringComparison.Ordinal) =>
            value.Split(';', StringSplitOptions.TrimEntries).Select(MeaningOf)
                .Where(meaning => meaning != Access.Unmapped).DefaultIfEmpty().Min(),
        _ => Access.Unmapped,
    };

    private Access ByPermission(Tags tags, bool mustNameVehicles, bool isLocal)
    {
        Access lighter = Access.Unmapped;
        string? settledMode = null;
        foreach ((string value, string mode) in access.Values(tags, isLocal))
        {
            // Within a kind of vehicle, only the strongest key counts.
            Access meaning = MeaningOf(value);
            if (meaning == Access.Unmapped || mode == settledMode)
                continue;
            settledMode = mode;

            // What keeps out cars, vans or trailers keeps out trucks, but what lets them in says nothing of trucks.
            if (mode == "trailer" || (vehicle.IsHeavy && mode is "goods" or "motorcar"))
                lighter = meaning > Access.Open && meaning > lighter ? meaning : lighter;
            else if (!(mustNameVehicles && mode.Length == 0))
                return meaning > lighter ? meaning : lighter;
        }

        return mustNameVehicles ? Access.Unmapped : lighter;
    }

    /// <summary>
    /// One sign is also mapped as maxweight=5 with hgv:conditional=destination @ (weight>5). A condition on another weight than the
    /// limit's is another sign, and lifts nothing.
    /// </summary>
    private bool IsLiftedByAccess(Tags tags, Limit limit, double most)
    {
        const double Step = 0.01;
        if (limit.Resized is not { } resized)
            return false;

        return access.Keys.Where(key => key.EndsWith(":conditional", StringComparison.Ordinal)).Select(tags.Get).OfType<string>()
            .Where(rules => AdmitsLocals(rules, vehicle))
            .Any(rules => AdmitsLocals(rules, resized(most + Step)) && !AdmitsLocals(rules, resized(most - Step)));

        static bool AdmitsLocals(string rules, Vehicle asked) =>
            MeaningOf(Conditions.ValueFor(rules, asked, isLocal: false) ?? "") == Access.Local;
    }

    /// <summary>One kind of limit.</summary>
    /// <param name="Key">Its plain key.</param>
    /// <param name="Restriction">All its keys.</param>
    /// <param name="Read">Reads a value.</param>
    /// <param name="Actual">The vehicle's own measure.</param>
    /// <param name="Resized">The vehicle with another such measure; null for a physical limit, which no sign lifts.</param>
    private sealed record Limit(
        string Key, Restriction Restriction, Func<string, double?> Read, double Actual, Func<double, Vehicle>? Resized)
    {
        public string ForDestination { get; } = $"{Key}:destination";
    }
}
