using VppWorker.Integration.Tests.Faults;
using VppWorker.Integration.Tests.Services;

[assembly: AssemblyFixture(typeof(SharedServers))]
[assembly: TestCollectionOrderer<OwnServersFirst>]
