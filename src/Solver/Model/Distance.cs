namespace VppWorker.Solver.Model;

/// <summary>A length of road, in whole millimetres.</summary>
internal readonly record struct Distance(long Millimetres)
{
    public double Metres => Units.FromThousandths(Millimetres);

    public static Distance operator +(Distance a, Distance b) => new(a.Millimetres + b.Millimetres);
}
