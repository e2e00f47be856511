using System.Diagnostics;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Methods;

/// <summary>
/// Section 3.3: <see cref="Ocg"/> splits the trips by direction, and <see cref="HtAp"/> routes each half through its own hub.
/// </summary>
internal static class HtApOcg
{
    public static int[][] Route(IPlacedGraph network, Leg[] legs, Func<Leg[], int[][]> htAp)
    {
        int[] along;
        int[] against;
        using (Activity? span = Tracing.Source.StartActivity("ocg"))
        {
            span?.SetTag("vpp.trips", legs.Length);
            (along, against) = Ocg.Split(network, legs);
        }

        Limits.RequireHubsFit(Math.Max(along.Length, against.Length), network.NodeCount);
        return Leg.RouteInParts(legs, [along, against], htAp);
    }
}
