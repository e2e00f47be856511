using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace VppWorker.Worker.Messaging;

/// <summary>Judges a broker's certificate by the system's authorities, and by private ones if any are given.</summary>
internal sealed class BrokerTrust(X509Certificate2Collection privateAuthorities)
{
    public static BrokerTrust OfSystem { get; } = new([]);

    /// <summary>It throws rather than return false, which would lose the reason.</summary>
    public bool Require(X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        if (errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors) && IsPrivatelySigned(certificate, chain))
            errors &= ~SslPolicyErrors.RemoteCertificateChainErrors;
        if (errors == SslPolicyErrors.None)
            return true;

        IEnumerable<string> faults = chain?.ChainStatus.Select(fault => $"{fault.Status}") ?? [];
        throw new AuthenticationException(
            $"its certificate is not accepted ({string.Join(", ", faults.Prepend($"{errors}"))}). "
            + "To trust a private authority, set Broker__CaFile.");
    }

    /// <summary>Builds the chain again, under the same rules but for its roots.</summary>
    private bool IsPrivatelySigned(X509Certificate? certificate, X509Chain? chain)
    {
        if (privateAuthorities.Count == 0 || certificate is not X509Certificate2 leaf || chain is null)
            return false;

        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(privateAuthorities);
        return chain.Build(leaf);
    }
}
