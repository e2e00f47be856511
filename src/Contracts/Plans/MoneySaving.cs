namespace VppWorker.Contracts.Plans;

/// <summary>A modelled saving against driving alone, in the currency of <see cref="PlanOptions.CostPerKm"/>.</summary>
/// <param name="Fuel">The fuel saved.</param>
/// <param name="Time">The price of the extra time.</param>
/// <param name="Net">The fuel less the time.</param>
public sealed record MoneySaving(double Fuel, double Time, double Net)
{
    private const int Decimals = 4;

    /// <summary>Turns costs in the network's unit into money; null without a price.</summary>
    /// <param name="netSaving">The solo cost less what is paid, time included.</param>
    /// <param name="timeCost">The price of the time taken, less that of driving alone.</param>
    /// <param name="costPerKm">Money for 1,000 units of cost.</param>
    public static MoneySaving? Of(double netSaving, double timeCost, double? costPerKm)
    {
        if (costPerKm is not { } price)
            return null;

        double net = Rounded(netSaving * price / 1000);
        double time = Rounded(timeCost * price / 1000);
        return new MoneySaving(Rounded(net + time), time, net);
    }

    // Adding zero turns -0 into 0.
    private static double Rounded(double money) => Math.Round(money, Decimals) + 0.0;
}
