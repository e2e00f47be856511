using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Methods.Regions;

/// <summary>The nodes among which the region methods look for hubs and meeting nodes.</summary>
internal static class Region
{
    /// <summary>The region of at least one leg, in order of node.</summary>
    public static List<int> Of(IPlacedGraph network, IReadOnlyList<Leg> legs, RegionKind kind, CancellationToken cancellation = default)
    {
        HashSet<int> ends = [];
        foreach (Leg leg in legs)
        {
            ends.Add(leg.Origin);
            ends.Add(leg.Destination);
        }

        return kind == RegionKind.Hull ? HullRegion.Of(network, [.. ends]) : GeodesicRegion.Of(network.Graph, [.. ends], cancellation);
    }

    public static bool[] Mask(IReadOnlyList<int> region, int nodeCount)
    {
        bool[] mask = new bool[nodeCount];
        for (int i = 0; i < region.Count; i++)
            mask[region[i]] = true;
        return mask;
    }
}
