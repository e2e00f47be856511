using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks;

internal static class Coordinates
{
    public static bool AreDegrees(Position at) => Math.Abs(at.X) <= 180 && Math.Abs(at.Y) <= 90;

    /// <summary>Returns the position if it is a longitude and a latitude; else says what it seems to be.</summary>
    public static Position RequireDegrees(Position at, string adviceIfProjected) =>
        AreDegrees(at) ? at : throw new InputException($"{DescribeNotDegrees(at, adviceIfProjected)}.");

    public static string DescribeNotDegrees(Position at, string adviceIfProjected)
    {
        string cause = (Math.Abs(at.X), Math.Abs(at.Y)) switch
        {
            ( <= 90, <= 180) => "lon and lat look swapped",
            ( <= 360, <= 90) => "longitudes run from -180 to 180",
            _ => $"these look like projected coordinates; {adviceIfProjected}",
        };
        return FormattableString.Invariant($"({at.X}, {at.Y}) is not a longitude and a latitude: {cause}");
    }

    /// <summary>True if a coordinate system's name, in any of its usual spellings, is WGS 84 in degrees.</summary>
    public static bool NamesDegrees(string crs) =>
        crs.Contains("4326", StringComparison.Ordinal) || crs.Contains("longlat", StringComparison.OrdinalIgnoreCase);

    public static double LengthOf(ReadOnlySpan<Position> line, CoordinateSystem system)
    {
        double metres = 0;
        for (int i = 1; i < line.Length; i++)
            metres += line[i - 1].MetresTo(line[i], system);
        return metres;
    }
}
