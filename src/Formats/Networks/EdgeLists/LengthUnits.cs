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

    /// <summary>Null if no unit fits.</summary>
    /// <param name="ratios">For some edges, the number in the column over the metres between their ends.</param>
    public static LengthUnit? Infer(List<double> ratios)
    {
        if (ratios.Count == 0)
            return null;

        ratios.Sort();
        double straightest = ratios[ratios.Count / 5];
        return Array.Find(All, unit => straightest * unit.Metres is >= LeastWinding and <= MostWinding);
    }
}
