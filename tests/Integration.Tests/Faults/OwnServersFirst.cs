using Xunit.Sdk;
using Xunit.v3;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>The tests on <see cref="OwnServers"/> take minutes, one after another. Begun late, they would run on alone.</summary>
public sealed class OwnServersFirst : ITestCollectionOrderer
{
    public IReadOnlyCollection<TTestCollection> OrderTestCollections<TTestCollection>(IReadOnlyCollection<TTestCollection> testCollections)
        where TTestCollection : ITestCollection =>
    [
        .. DefaultTestCollectionOrderer.Instance.OrderTestCollections(testCollections)
            .OrderBy(collection => collection.TestCollectionDisplayName != nameof(OwnServers)),
    ];
}
