namespace VppWorker.Formats.Networks.Rules;

/// <summary>What a restriction relation means for one vehicle.</summary>
internal enum TurnRule
{
    /// <summary>It speaks of other vehicles, or makes an exception for this one.</summary>
    ForOthers,
    Unreadable,

    /// <summary>The turn is forbidden.</summary>
    No,

    /// <summary>Every other way on is forbidden.</summary>
    Only,
}

/// <summary>Reads the tags of OpenStreetMap's turn restrictions.</summary>
internal sealed class TurnRules(Vehicle vehicle)
{
    private readonly Restriction restriction = new("restriction", "", vehicle);

    public static bool IsRestriction(Tags tags) => tags.Get("type")?.Split(':')[0] == "restriction";

    public TurnRule RuleOf(Tags tags)
    {
        // An old spelling names the vehicle in the type, as in restriction:hgv.
        string[] exceptions = tags.Get("except")?.Split([';', ','], StringSplitOptions.TrimEntries) ?? [];
        if (!restriction.Keys.Contains(tags.Get("type")) || exceptions.Any(IsOwnKind))
            return TurnRule.ForOthers;

        // A ban on turning at a red light forbids no route.
        return (restriction.Value(tags) ?? AtSomeTimes(tags)) switch
        {
            "no_left_turn" or "no_right_turn" or "no_straight_on" or "no_u_turn" or "no_entry" or "no_exit" => TurnRule.No,
            "only_left_turn" or "only_right_turn" or "only_straight_on" or "only_u_turn" => TurnRule.Only,
            "none" or "no_right_turn_on_red" or "no_left_turn_on_red" => TurnRule.ForOthers,
            null when tags.Keys.Any(key => key.StartsWith("restriction:", StringComparison.Ordinal)) => TurnRule.ForOthers,
            _ => TurnRule.Unreadable,
        };
    }

    /// <summary>An exception for cars or vans says nothing of trucks.</summary>
    private bool IsOwnKind(string kind) => kind switch
    {
        "vehicle" or "motor_vehicle" => true,
        "hgv" => vehicle.IsHeavy,
        "goods" => vehicle.IsTruck && !vehicle.IsHeavy,
        "motorcar" => !vehicle.IsHeavy,
        _ => false,
    };

    /// <summary>
    /// A network has no clock, and a turn can be driven round. So one that is forbidden at some times is forbidden always.
    /// </summary>
    private string? AtSomeTimes(Tags tags) => restriction.ValuesAtSomeTime(tags).FirstOrDefault().Value;
}
