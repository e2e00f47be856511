namespace VppWorker.Formats.Networks.EdgeLists;

/// <summary>A unit of length.</summary>
/// <param name="Name">In the plural.</param>
/// <param name="Metres">Its size.</param>
internal sealed record LengthUnit(string Name, double Metres);

/// <summary>Tells the unit of a column called just "length" from the distances between the edges' ends.</summary>
internal static class LengthUnits
{
    public const double Mile = 1609.344;
    public const double Foot = 0.3048;

    // The straightest roads of a network are about as long as the straight line. The range is narrower than a mile is to a kilometre,
    // so at most one unit fits.
    private const double LeastWinding = 0.93;
    private const double MostWinding = 1.45;

    private static readonly LengthUnit[] All = [new("metres", 1), new("kilometres", 1000), new("miles", Mile), new("feet", Foot)];

    /// <summary>The unit of a name in lower case, such as km, meter or feet; null if it is none.</summary>
    public static LengthUnit? Named(string name) => name switch
    {
        "m" or "meter" or "meters" or "metre" or "metres" => All[0],
        "km" or "kilometer" or "kilometers" or "kilometre" or "kilometres" => All[1],
        "mi" or "mile" or "miles" => All[2],
        "ft" or "foot" or "feet" => All[3],
        _ => null,
    };

    /// <summary>Null if no unit fits.</summary>
    /// <param name="ratios">For some edges, the number in the column over the distance between their ends.</param>
    /// <param name="metresOfPlane">The unit of that distance.</param>
    public static LengthUnit? Infer(List<double> ratios, double metresOfPlane) =>
        Array.Find(All, unit => Straightest(ratios) * unit.Metres / metresOfPlane is >= LeastWinding and <= MostWinding);

    /// <summary>The ratio of a straight road, past a few that are wrong; null if there are none.</summary>
    public static double? Straightest(List<double> ratios) => ratios.Count == 0 ? null : ratios.Order().ElementAt(ratios.Count / 5);
}
