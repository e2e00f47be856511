namespace VppWorker.Solver.Methods;

/// <summary>A trip as the paper sees it: two nodes and no times.</summary>
internal readonly record struct Leg(int Origin, int Destination)
{
    public static (int[] Origins, int[] Destinations) EndsOf(IReadOnlyList<Leg> legs)
    {
        int[] origins = new int[legs.Count];
        int[] destinations = new int[legs.Count];
        for (int leg = 0; leg < legs.Count; leg++)
        {
            origins[leg] = legs[leg].Origin;
            destinations[leg] = legs[leg].Destination;
        }

        return (origins, destinations);
    }

    /// <summary>Routes each part, given as indexes, by itself. A leg in no part gets no edges.</summary>
    public static int[][] RouteInParts(IReadOnlyList<Leg> legs, int[][] parts, Func<Leg[], int[][]> route)
    {
        int[][] routes = new int[legs.Count][];
        Array.Fill(routes, []);
        foreach (int[] part in parts)
        {
            var chosen = new Leg[part.Length];
            for (int i = 0; i < part.Length; i++)
                chosen[i] = legs[part[i]];
            int[][] found = part.Length == 0 ? [] : route(chosen);
            for (int i = 0; i < part.Length; i++)
                routes[part[i]] = found[i];
        }

        return routes;
    }
}
