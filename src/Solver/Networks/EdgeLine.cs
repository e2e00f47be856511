namespace VppWorker.Solver.Networks;

/// <summary>The line of one edge, from node to node. A share counts along this line, whatever length the edge is said to have.</summary>
internal sealed class EdgeLine
{
    private readonly Position[] points;
    private readonly CoordinateSystem system;

    /// <summary>For each point, the metres from the first.</summary>
    private readonly double[] metresTo;

    public EdgeLine(Position[] points, CoordinateSystem system)
    {
        this.points = points;
        this.system = system;
        metresTo = new double[points.Length];
        for (int i = 1; i < points.Length; i++)
            metresTo[i] = metresTo[i - 1] + points[i - 1].MetresTo(points[i], system);
    }

    /// <summary>The place on a geographic line that is nearest to a coordinate.</summary>
    public (double Share, Position Place) NearestTo(Position point)
    {
        // On a plane around the coordinate, in degrees of latitude.
        double eastScale = Math.Cos(double.DegreesToRadians(point.Y));
        double least = double.MaxValue;
        int nearestEnd = 1;
        double nearestPart = 0;
        for (int end = 1; end < points.Length; end++)
        {
            Position from = points[end - 1];
            double x = Position.WrapDegrees(from.X - point.X) * eastScale;
            double y = from.Y - point.Y;
            double east = Position.WrapDegrees(points[end].X - from.X) * eastScale;
            double north = points[end].Y - from.Y;
            double squared = (east * east) + (north * north);
            double part = squared == 0 ? 0 : Math.Clamp(-((x * east) + (y * north)) / squared, 0, 1);
            double distance = double.Hypot(x + (part * east), y + (part * north));
            if (distance >= least)
                continue;
            least = distance;
            nearestEnd = end;
            nearestPart = part;
        }

        double metres = double.Lerp(metresTo[nearestEnd - 1], metresTo[nearestEnd], nearestPart);
        return (metresTo[^1] == 0 ? 0 : metres / metresTo[^1], Between(nearestEnd, nearestPart));
    }

    /// <summary>The line from one share to another. It has at least two points.</summary>
    public List<Position> Part(double from, double to)
    {
        List<Position> part = [At(from)];
        for (int i = 1; i < points.Length - 1; i++)
        {
            bool isAfterStart = from == 0 || metresTo[i] > from * metresTo[^1];
            bool isBeforeEnd = to == 1 || metresTo[i] < to * metresTo[^1];
            if (isAfterStart && isBeforeEnd)
                part.Add(points[i]);
        }

        part.Add(At(to));
        return part;
    }

    public Position At(double share)
    {
        if (share <= 0 || share >= 1)
            return share <= 0 ? points[0] : points[^1];
        double metres = share * metresTo[^1];
        int end = 1;
        while (metresTo[end] < metres)
            end++;
        double length = metresTo[end] - metresTo[end - 1];
        return Between(end, length == 0 ? 0 : (metres - metresTo[end - 1]) / length);
    }

    private Position Between(int end, double part) => points[end - 1].Towards(points[end], part, system);
}
