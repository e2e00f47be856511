namespace VppWorker.Formats.Networks.Rules;

/// <summary>Whether a node stops the vehicle.</summary>
internal sealed class BarrierRules(Vehicle vehicle)
{
    private readonly AccessRules access = new(vehicle, direction: "");

    /// <summary>Whether through traffic cannot pass.</summary>
    public bool Blocks(Tags tags) => AccessAt(tags) is Access.Private or Access.Closed;

    /// <summary>Who may pass: never <see cref="Access.Unmapped"/>.</summary>
    public Access AccessAt(Tags tags)
    {
        if (tags.Count == 0)
            return Access.Open;

        // A sign stands before the place that it speaks of, often at a junction that all may pass.
        string? barrier = tags.Get("barrier");
        Access size = barrier is not null || !tags.ContainsKey("traffic_sign") ? access.BySize(tags) : Access.Open;
        if (barrier is null || size == Access.Closed)
            return size;
        if (barrier == "height_restrictor" && vehicle.IsHeavy && !tags.ContainsKey("maxheight") && !tags.ContainsKey("maxheight:physical"))
            return Access.Closed;

        // The owner of a yard has the key to its gate.
        Access permission = access.ByPermission(tags);
        if (permission == Access.Private)
            return IsPassable(barrier, tags) ? Access.Private : Access.Closed;
        if (tags.Get("locked") == "yes" || (permission == Access.Unmapped && !IsPassable(barrier, tags)))
            return Access.Closed;
        return permission > size ? permission : size;
    }

    /// <summary>What a driver who cannot pass is told.</summary>
    public string CauseOf(Tags tags) => access.ExceededLimit(tags) ?? "a barrier";

    private static bool IsPassable(string barrier, Tags tags) => barrier switch
    {
        "gate" or "lift_gate" or "swing_gate" or "sliding_gate" or "sliding_beam" or "bump_gate" or "cattle_grid" or "toll_booth"
            or "border_control" or "checkpoint" or "entrance" or "sally_port" or "arch" or "coupure" or "height_restrictor" or "no" => true,

        // The kerbs of a crossing are often mapped on the road's own node.
        "kerb" => tags.Get("kerb") != "raised" || tags.Get("highway") == "crossing",
        _ => false,
    };
}
