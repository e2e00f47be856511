using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.EdgeLists;

/// <summary>The units of an edge list's columns "length" and "free_speed", whose names give none.</summary>
/// <param name="Length">Null if nothing shows it.</param>
/// <param name="MetresOfPlane">The size of a step in x or y; 1 for degrees, whose distances are metres already.</param>
/// <param name="Notice">What showed them.</param>
internal sealed record EdgeUnits(LengthUnit? Length, double MetresOfPlane, string? Notice)
{
    public static EdgeUnits None { get; } = new(null, 1, null);

    /// <summary>The unit of speed, if a config names it.</summary>
    public double? KmPerHour { get; init; }

    /// <summary>Takes the unit that a GMNS config names, unless the distances between the nodes rule it out and show another.</summary>
    /// <param name="ratios">For some edges, the length in the file over the distance between their ends.</param>
    /// <param name="coordinates">How that distance was measured.</param>
    /// <param name="config">What the config says.</param>
    public static EdgeUnits Settle(List<double> ratios, CoordinateSystem coordinates, GmnsConfig config)
    {
        bool isPlanar = coordinates == CoordinateSystem.Planar;
        if (config.LongLength is not { } named)
        {
            LengthUnit? shown = LengthUnits.Infer(ratios, metresOfPlane: 1);
            string proviso = isPlanar ? " if x and y are metres" : "";
            return shown is null
                ? None
                : new(shown, 1, $"lengths were read as {shown.Name}, as the distances between the nodes show{proviso}.");
        }

        // The planes of the American states are in feet.
        double[] planes = isPlanar ? [1, LengthUnits.Foot] : [1];
        string asNamed = $"lengths were read as {named.Name}, as config.csv says.";
        if (Array.Find(planes, plane => LengthUnits.Infer(ratios, plane) == named) is > 0 and double fitting)
            return new(named, fitting, asNamed);

        // Some networks, among them examples of the specification, give their links in the short unit.
        double metresOfPlane = Array.Find(planes, plane => config.ShortLength is { } unit && LengthUnits.Infer(ratios, plane) == unit);
        metresOfPlane = metresOfPlane > 0 ? metresOfPlane : 1;
        return LengthUnits.Infer(ratios, metresOfPlane) is { } other && IsFarOff(ratios, named)
            ? new(other, metresOfPlane, $"lengths were read as {other.Name}, as the nodes show, though config.csv says {named.Name}.")
            : new(named, 1, asNamed);
    }

    /// <summary>A winding road can make kilometres look like miles, but not like metres.</summary>
    private static bool IsFarOff(List<double> ratios, LengthUnit unit) => LengthUnits.Straightest(ratios) * unit.Metres is < 0.1 or > 10;
}
