using VppWorker.Contracts.Plans;
using VppWorker.Formats.Plans;
using VppWorker.Solver;

namespace VppWorker.Formats.Tests.Plans;

public sealed class OptionsMappingTests
{
    public static TheoryData<string, PlanOptions> BadOptions => new()
    {
        { "CostPerHour", new() { CostPerHour = 30 } },
        { "CostPerHourAtOrigin", new() { CostPerKm = 1, CostPerHourAtOrigin = -1 } },
        { "CostPerKm", new() { CostPerKm = 0 } },
        { "DriverRules", new() { DriverRules = "uk" } },
        { "DriverRules", new() { DriverRules = "eu", RouteOnly = true } },
        { "Preset", new PlanOptions { RouteOnly = true }.WithPreset("eu") },
        { "LeaderEta", new() { LeaderEta = 0.8 } },
        { "MinPlatoonSeconds", new() { MinPlatoonSeconds = 1e30 } },
        { "MinPlatoonSeconds", new() { MinPlatoonSeconds = 60, RouteOnly = true } },
        { "MinStopSeconds", new() { MinStopSeconds = -1 } },
        { "MinStopSeconds", new() { MinStopSeconds = 60, RouteOnly = true } },
        { "TimeMargin", new() { TimeMargin = 10 } },
    };

    [Theory]
    [InlineData("eu", DriverRules.Eu)]
    [InlineData("US", DriverRules.Us)]
    public void A_preset_gives_the_librarys_values_and_leaves_the_other_options(string name, DriverRules rules)
    {
        PlanOptions options = new PlanOptions { Seed = 7, MaxHoldSeconds = 0 }.WithPreset(name);

        Assert.Equal(PlanningOptions.Preset(rules) with { Seed = 7 }, options.ToSolverOptions());
    }

    [Theory]
    [MemberData(nameof(BadOptions))]
    public void A_bad_option_is_named(string key, PlanOptions options) =>
        Assert.Equal(key, Assert.Throws<InvalidOptionException>(options.ToSolverOptions).Key);

    [Fact]
    public void Costs_become_money()
    {
        Assert.Equal(new MoneySaving(Fuel: 15, Time: 3, Net: 12), MoneySaving.Of(netSaving: 24_000, timeCost: 6000, costPerKm: 0.5));
        Assert.Null(MoneySaving.Of(netSaving: 24_000, timeCost: 0, costPerKm: null));
    }
}
