namespace VppWorker.Integration.Tests;

/// <summary>Programs that a few tests run, by their Debian packages.</summary>
internal static class OptionalPrograms
{
    /// <summary>True only where <c>scripts/test</c> could not install the package, and has said so. In CI that is an error.</summary>
    public static bool IsMissing(string package) =>
        Environment.GetEnvironmentVariable("VPP_TEST_WITHOUT")?.Split(' ').Contains(package) == true;

    public static void Need(string package) => Assert.SkipWhen(IsMissing(package), $"It needs what Debian calls {package}.");
}
