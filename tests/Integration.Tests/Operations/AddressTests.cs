using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using VppWorker.Integration.Tests.Commands;
using VppWorker.Persistence.Connections;
using VppWorker.Worker.Messaging;

namespace VppWorker.Integration.Tests.Operations;

/// <summary>How the two connection strings are read.</summary>
public sealed class AddressTests
{
    private readonly List<string> warnings = [];

    [Theory]
    [InlineData("amqp://broker", "broker", 5672, "/", "guest", "guest")]
    [InlineData("amqp://a:b@broker:1234/", "broker", 1234, "/", "a", "b")]
    [InlineData("amqp://a:b@broker/%2F?heartbeat=5", "broker", 5672, "/", "a", "b")]
    [InlineData("amqps://a%40x:p%2F+:q@broker/my%20host", "broker", 5671, "my host", "a@x", "p/+:q")]
    [InlineData("amqp://a:b@[::1]:5673/v", "::1", 5673, "v", "a", "b")]
    [InlineData("amqp://a:b,c;d@broker", "broker", 5672, "/", "a", "b,c;d")]
    public void A_broker_url_is_taken_apart(string url, string host, int port, string virtualHost, string user, string password)
    {
        BrokerAddress address = BrokerAddress.Parse(url, Assert.Fail)!;

        Assert.Equal([new DnsEndPoint(host, port)], address.Nodes);
        Assert.Equal(new BrokerLogin(virtualHost, user, password, url[4] == 's'), address.Login);
    }

    [Theory]
    [InlineData("amqps://a:b@one,two:1234,three/v")]
    [InlineData("amqps://a:b@one/v, amqps://a:b@two:1234/v;amqps://a:b@three/v")]
    public void A_broker_may_have_several_hosts(string text) =>
        Assert.Equal("amqps://one:5671,two:1234,three:5671/v", $"{BrokerAddress.Parse(text, Assert.Fail)}");

    [Theory]
    [InlineData("postgres://db", "Host=db")]
    [InlineData("postgresql://a%40x:p%2F+;:q@db:6432/my%20db", "Host=db:6432;Username=a@x;Password=\"p/+;:q\";Database=\"my db\"")]
    [InlineData(
        "postgres://a@[::1]/v?sslmode=verify-full&connect_timeout=5", "Host=[::1];Username=a;Database=v;SSL Mode=VerifyFull;Timeout=5")]
    [InlineData("postgres:///v?host=/run/postgresql&target_session_attrs=read-write", "Database=v;Host=/run/postgresql")]
    [InlineData(
        "postgres://one,two:5433/v?target_session_attrs=read-write", "Host=one,two:5433;Database=v;Target Session Attributes=read-write")]
    public void A_database_url_becomes_a_connection_string(string url, string expected) =>
        Assert.Equal(expected, DatabaseAddress.Parse(url, Assert.Fail));

    [Theory]
    [InlineData("amqp://broker", 15, 10)]
    [InlineData("amqp://one,two", 5, 2)]
    [InlineData("amqp://one,two/?heartbeat=20&connection_timeout=500", 20, 0.5)]
    public void A_silent_node_is_given_up_sooner_where_there_is_another(string url, double heartbeat, double connecting) => Assert.Equal(
        new BrokerPatience(TimeSpan.FromSeconds(heartbeat), TimeSpan.FromSeconds(connecting)),
        BrokerAddress.Parse(url, Assert.Fail)!.Patience);

    [Theory]
    [InlineData("cacertfile=ca.pem", "Broker__CaFile")]
    [InlineData("channel_max=8", "channel_max")]
    [InlineData("heartbeat=0", "from 1 to 65535")]
    public void A_parameter_of_the_broker_that_has_no_effect_is_named(string query, string words)
    {
        BrokerAddress.Parse($"amqps://one,two/?{query}", warnings.Add);

        Assert.Contains(words, Assert.Single(warnings));
    }

    [Theory]
    [InlineData("ssl=true", "SSL Mode=Require")]
    [InlineData("requiressl=1", "SSL Mode=Require")]
    [InlineData("sslmode=verify-full&ssl=true", "SSL Mode=VerifyFull")]
    [InlineData("sslrootcert=system&sslmode=require", "SSL Mode=VerifyFull")]
    [InlineData("keepalives=1&keepalives_idle=30&keepalives_interval=5", "TCP Keepalive Time=30;TCP Keepalive Interval=5;TCP Keepalive=True")]
    [InlineData("keepalives=0&keepalives_idle=30", "TCP Keepalive=False")]
    [InlineData("keepalives_interval=5", "TCP Keepalive Interval=5;TCP Keepalive Time=5")]
    [InlineData("client_encoding=utf8&sslmode=&connect_timeout=-1", "Timeout=0")]
    [InlineData("fallback_application_name=b&application_name=a", "Application Name=a")]
    [InlineData("require_auth=!password,!md5,!none", "Require Auth=!Password,!MD5,!None")]
    [InlineData("krbsrvname=pg&Maximum%20Pool%20Size=5", "Kerberos Service Name=pg;Maximum Pool Size=5")]
    public void A_parameter_of_libpq_takes_effect(string query, string expected) =>
        Assert.Equal($"Host=db;{expected}", DatabaseAddress.Parse($"postgres://db?{query}", Assert.Fail));

    [Theory]
    [InlineData("postgres://?port=1,2&host=one,::1", "Host=one:1,[::1]:2")]
    [InlineData("postgres://?host=one,two&port=,2", "Host=one,two:2")]
    [InlineData("postgres://?hostaddr=10.0.0.1", "Host=10.0.0.1")]
    [InlineData("postgres://one:1,two?hostaddr=10.0.0.1,", "Host=10.0.0.1:1,two")]
    public void Lists_of_hosts_ports_and_addresses_are_paired(string url, string expected) =>
        Assert.Equal(expected, DatabaseAddress.Parse(url, Assert.Fail));

    [Theory]
    [InlineData("client_encoding=LATIN1", "client_encoding, which is ignored")]
    [InlineData("tcp_user_timeout=9000", "tcp_user_timeout, which is ignored")]
    [InlineData("sslcrl=revoked.pem", "sslcrl, which is ignored")]
    [InlineData("hostaddr=10.0.0.1&sslmode=verify-full", "hostaddr, which is ignored")]
    [InlineData("sslmode=require&sslrootcert=no-such-file.pem", "names no file")]
    public void A_parameter_of_libpq_that_has_no_effect_is_named(string query, string words)
    {
        Assert.StartsWith("Host=db", DatabaseAddress.Parse($"postgres://db?{query}", warnings.Add));
        Assert.Contains(words, Assert.Single(warnings));
    }

    [Theory]
    [InlineData("sslmode=always", "a wrong value for its parameter sslmode")]
    [InlineData("port=1,2", "a wrong value for its parameter port")]
    [InlineData("require_auth=magic", "a wrong value for its parameter require_auth")]
    [InlineData("ssl=true&colour=red", "number 2 after the '?'")]
    [InlineData("sslmode=verify-ca&sslrootcert=no-such-file.pem", "names no file")]
    public void A_parameter_that_libpq_would_refuse_is_refused(string query, string words) => Assert.Contains(
        words, Assert.Throws<BadAddressException>(() => DatabaseAddress.Parse($"postgres://db?{query}", Assert.Fail)).Message);

    [Fact]
    public void The_drivers_own_form_heeds_a_root_certificate_too()
    {
        using var scratch = new Scratch();
        using var key = ECDsa.Create();
        using var authority = new CertificateRequest("CN=authority", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(100));
        scratch.Write("root.pem", authority.ExportCertificatePem());
        scratch.Write("key.pem", key.ExportPkcs8PrivateKeyPem());
        string Parse(string file) =>
            DatabaseAddress.Parse($"Host=db;SSL Mode=Require;Root Certificate={scratch.PathOf(file)}", Assert.Fail);

        Assert.Contains("SSL Mode=VerifyCA", Parse("root.pem"));
        Assert.Contains("is no readable certificate", Assert.Throws<BadAddressException>(() => Parse("key.pem")).Message);
    }

    [Theory]
    [InlineData("Host=db;sslmode=verify-full", "a wrong value for its key sslmode")]
    [InlineData("Host=db;connect_timeout=3", "number 2. libpq's names need a URL")]
    [InlineData("Host=db;Username=vpp Password=secret", "must have the form")]
    public void A_slip_in_the_drivers_own_form_is_named(string text, string words) =>
        Assert.Contains(words, Assert.Throws<BadAddressException>(() => DatabaseAddress.Parse(text, Assert.Fail)).Message);

    [Theory]
    [InlineData("postgres://db?target_session_attrs=standby", "asks for a standby")]
    [InlineData("postgres://one,two?connect_timeout=0", "no limit on connecting")]
    public void A_choice_of_hosts_that_cannot_work_gets_a_warning(string url, string words)
    {
        DatabaseAddress.Parse(url, warnings.Add);

        Assert.Contains(words, Assert.Single(warnings));
    }
}
