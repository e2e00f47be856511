namespace VppWorker.Solver.Model;

/// <summary>The places in a platoon that a vehicle may take.</summary>
internal enum Role : byte
{
    Either,
    LeadOnly,
    FollowOnly,

    /// <summary>It drives alone.</summary>
    Neither,
}

internal static class Roles
{
    public static Role Of(bool canLead, bool canFollow) => (canLead, canFollow) switch
    {
        (true, true) => Role.Either,
        (true, false) => Role.LeadOnly,
        (false, true) => Role.FollowOnly,
        (false, false) => Role.Neither,
    };

    public static bool CanLead(this Role role) => role is Role.Either or Role.LeadOnly;

    public static bool CanFollow(this Role role) => role is Role.Either or Role.FollowOnly;
}

/// <summary>How many vehicles there are of each role. Those that drive alone are not counted.</summary>
internal readonly record struct RoleCounts(int Either, int LeadOnly, int FollowOnly)
{
    public int Total => Either + LeadOnly + FollowOnly;

    public RoleCounts Plus(Role role, int count = 1) => role switch
    {
        Role.Either => this with { Either = Either + count },
        Role.LeadOnly => this with { LeadOnly = LeadOnly + count },
        Role.FollowOnly => this with { FollowOnly = FollowOnly + count },
        _ => this,
    };

    public static RoleCounts operator +(RoleCounts a, RoleCounts b) =>
        new(a.Either + b.Either, a.LeadOnly + b.LeadOnly, a.FollowOnly + b.FollowOnly);
}
