namespace VppWorker.Formats.Networks.Rules;

/// <summary>
/// The keys under which one restriction may be mapped for one vehicle and direction, in the order in which they overrule each other:
/// the narrower kind of vehicle first, then the directed key, then the conditional one.
/// </summary>
internal sealed class Restriction
{
    private readonly Vehicle vehicle;
    private readonly List<(string Key, string Conditional, string Mode)> keys = [];

    /// <summary>What all the keys begin with. Looking for that spares most roads dozens of look-ups.</summary>
    private readonly string stem;

    /// <param name="name">Such as "maxweight", "oneway" or "access".</param>
    /// <param name="direction">":forward", ":backward", or empty for a node.</param>
    /// <param name="vehicle">Whom it is asked for.</param>
    public Restriction(string name, string direction, Vehicle vehicle)
    {
        this.vehicle = vehicle;
        stem = name == "access" ? "" : name;
        string[] modes = name == "access" && vehicle.HasTrailer ? ["trailer", .. ModesOf(vehicle)] : ModesOf(vehicle);
        foreach (string mode in modes)
        {
            string key = mode.Length == 0 ? name : name == "access" ? mode : $"{name}:{mode}";
            if (direction.Length > 0)
                keys.Add((key + direction, $"{key}{direction}:conditional", mode));
            keys.Add((key, $"{key}:conditional", mode));
        }
    }

    /// <summary>Every key that is looked at.</summary>
    public IEnumerable<string> Keys => keys.SelectMany(key => new[] { key.Key, key.Conditional });

    /// <summary>The values that apply, strongest first, each with the kind of vehicle that its key names.</summary>
    public IEnumerable<(string Value, string Mode)> Values(Tags tags, bool isLocal = false) =>
        MayBeIn(tags, ending: "") ? FindValues(tags, isLocal) : [];

    public string? Value(Tags tags, bool isLocal = false) => Values(tags, isLocal).FirstOrDefault().Value;

    /// <summary>The conditional values that apply at least now and then, with their keys, down to the first plain key.</summary>
    public IEnumerable<(string Key, string Value)> ValuesAtSomeTime(Tags tags) =>
        MayBeIn(tags, ending: ":conditional") ? FindValuesAtSomeTime(tags) : [];

    private bool MayBeIn(Tags tags, string ending)
    {
        foreach (string key in tags.Keys)
        {
            if (key.AsSpan().StartsWith(stem) && key.AsSpan().EndsWith(ending))
                return true;
        }

        return false;
    }

    private IEnumerable<(string Value, string Mode)> FindValues(Tags tags, bool isLocal)
    {
        foreach ((string key, string conditional, string mode) in keys)
        {
            if (tags.Get(conditional) is { } rules && Conditions.ValueFor(rules, vehicle, isLocal) is { } conditionalValue)
                yield return (conditionalValue, mode);
            if (tags.Get(key) is { } value)
                yield return (value, mode);
        }
    }

    private IEnumerable<(string Key, string Value)> FindValuesAtSomeTime(Tags tags)
    {
        foreach ((string key, string conditional, _) in keys)
        {
            foreach (string value in tags.Get(conditional) is { } rules ? Conditions.ValuesAtSomeTime(rules, vehicle) : [])
                yield return (conditional, value);
            if (tags.ContainsKey(key))
                yield break;
        }
    }

    private static string[] ModesOf(Vehicle vehicle) => vehicle switch
    {
        { IsTruck: false } => ["motorcar", "motor_vehicle", "vehicle", ""],
        { IsHeavy: false } => ["goods", "motorcar", "motor_vehicle", "vehicle", ""],
        { HasTrailer: true } => ["hgv:trailer", "hgv_articulated", "hgv", "goods", "motorcar", "motor_vehicle", "vehicle", ""],
        _ => ["hgv", "goods", "motorcar", "motor_vehicle", "vehicle", ""],
    };
}
