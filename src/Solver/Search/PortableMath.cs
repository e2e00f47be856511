namespace VppWorker.Solver.Search;

/// <summary>
/// <see cref="Math.Log(double)"/> comes from the C library and differs in its last bit between machines; a replay must not.
/// </summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453;
    private const long SqrtHalfBits = 0x3FE6A09E667F3BCD;

    /// <summary>The natural logarithm of a positive normal number, to about five digits.</summary>
    public static double Log(double x)
    {
        long bits = BitConverter.DoubleToInt64Bits(x);
        long exponent = (bits - SqrtHalfBits) >> 52;
        double mantissa = BitConverter.Int64BitsToDouble(bits - (exponent << 52));
        double z = (mantissa - 1) / (mantissa + 1);
        double zz = z * z;
        return (exponent * Ln2) + (2 * z * (1 + (zz * ((1.0 / 3) + (zz / 5)))));
    }
}
