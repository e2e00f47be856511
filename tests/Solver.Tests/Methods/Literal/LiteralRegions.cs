using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Tests.Methods.Literal;

/// <summary>The two regions, from their definitions.</summary>
internal static class LiteralRegions
{
    /// <summary>
    /// A point is in the hull of some corners if it is in a triangle of them, which may be flat. Exact for whole coordinates.
    /// </summary>
    public static int[] Hull(RoadNetwork network, IEnumerable<int> ends)
    {
        Position[] corners = [.. ends.Select(network.PositionOf)];
        return [.. Enumerable.Range(0, network.NodeCount).Where(node =>
            corners.Any(a => corners.Any(b => corners.Any(c => InTriangle(network.PositionOf(node), a, b, c)))))];
    }

    public static int[] Geodesic(double[][] d, IEnumerable<int> ends)
    {
        int[] members = [.. ends.Distinct().Order()];
        while (true)
        {
            int[] grown = [.. Enumerable.Range(0, d.Length).Where(v =>
                members.Any(a => members.Any(b => double.IsFinite(d[a][b]) && d[a][v] + d[v][b] == d[a][b])))];
            if (grown.Length == members.Length)
                return members;
            members = grown;
        }
    }

    private static bool InTriangle(Position p, Position a, Position b, Position c) =>
        Side(a, b, p) >= 0 && Side(b, c, p) >= 0 && Side(c, a, p) >= 0 && Between(p.X, a.X, b.X, c.X) && Between(p.Y, a.Y, b.Y, c.Y);

    private static double Side(Position from, Position to, Position p) =>
        ((to.X - from.X) * (p.Y - from.Y)) - ((to.Y - from.Y) * (p.X - from.X));

    private static bool Between(double value, params double[] others) => others.Min() <= value && value <= others.Max();
}
