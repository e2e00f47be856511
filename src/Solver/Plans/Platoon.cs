using System.Security.Cryptography;
using System.Text;

namespace VppWorker.Solver.Plans;

/// <summary>A longest stretch that the same vehicles drive together.</summary>
/// <param name="Nodes">The stretch, from the meeting node to the parting node.</param>
/// <param name="Start">When it leaves its first node; null in a route-only plan.</param>
/// <param name="End">When it reaches its last node; null in a route-only plan.</param>
/// <param name="Members">The vehicles in driving order, leader first.</param>
public sealed record Platoon(IReadOnlyList<string> Nodes, DateTimeOffset? Start, DateTimeOffset? End, IReadOnlyList<PlatoonMember> Members)
{
    /// <summary>Derived from the members, stretch and start, so a platoon that changes gets a new id.</summary>
    public string Id
    {
        get
        {
            string stretch = FormattableString.Invariant($"{Start?.UtcTicks}\0{Nodes[0]}\0{Nodes[^1]}\0{Nodes.Count}");
            string members = string.Concat(Members.Select(member => $"\0{member.TripId}\0{member.RouteIndex}"));
            return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(stretch + members)).AsSpan(0, 8));
        }
    }
}

/// <summary>A vehicle in a platoon.</summary>
/// <param name="TripId">Its trip.</param>
/// <param name="RouteIndex">Where the platoon starts in that trip's nodes.</param>
public readonly record struct PlatoonMember(string TripId, int RouteIndex);
