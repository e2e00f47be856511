namespace VppWorker.Solver.Model;

/// <summary>An amount in the unit of the network, kept in thousandths. Roads cost whole thousandths, so their sums are exact.</summary>
internal readonly record struct Cost(double Thousandths) : IComparable<Cost>
{
    public static Cost Zero => default;

    /// <summary>The figure that a plan shows: in the network's unit, to three decimals. Adding zero turns -0 into 0.</summary>
    public double Figure => Units.FromThousandths(Thousandths) + 0.0;

    public static Cost FromFigure(double figure) => new(Units.ToThousandths(figure));

    public static Cost Min(Cost a, Cost b) => a <= b ? a : b;

    public static Cost Max(Cost a, Cost b) => a >= b ? a : b;

    public static Cost Sum<T>(IEnumerable<T> items, Func<T, Cost> costOf) => new(items.Sum(item => costOf(item).Thousandths));

    public int CompareTo(Cost other) => Thousandths.CompareTo(other.Thousandths);

    public static Cost operator +(Cost a, Cost b) => new(a.Thousandths + b.Thousandths);

    public static Cost operator -(Cost a, Cost b) => new(a.Thousandths - b.Thousandths);

    public static Cost operator -(Cost cost) => new(-cost.Thousandths);

    public static Cost operator *(double factor, Cost cost) => new(factor * cost.Thousandths);

    public static Cost operator /(Cost cost, double divisor) => new(cost.Thousandths / divisor);

    public static double operator /(Cost a, Cost b) => a.Thousandths / b.Thousandths;

    public static bool operator <(Cost a, Cost b) => a.Thousandths < b.Thousandths;

    public static bool operator >(Cost a, Cost b) => a.Thousandths > b.Thousandths;

    public static bool operator <=(Cost a, Cost b) => a.Thousandths <= b.Thousandths;

    public static bool operator >=(Cost a, Cost b) => a.Thousandths >= b.Thousandths;
}
