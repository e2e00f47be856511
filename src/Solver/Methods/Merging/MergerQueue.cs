using System.Runtime.InteropServices;
using VppWorker.Solver.Methods.Distances;

namespace VppWorker.Solver.Methods.Merging;

/// <summary>Two groups, the older first, the node where they would meet, and the c2 - c1 of it.</summary>
internal readonly record struct Merger(int First, int Second, int Node, double Gain);

/// <summary>
/// AP's queue of mergers, kept by node and not by pair. Meeting at w gains (1 - eta) d(w,t) less what the two detours cost, so the best
/// pair at a node is the two groups that get there cheapest, and the best of all is one vectorised maximum over the nodes.
/// </summary>
internal sealed class MergerQueue(int nodeCount)
{
    private const int None = -1;

    /// <summary>By node, its index in <see cref="sites"/>. It is never cleared: an entry counts only if that site names the node.</summary>
    private readonly int[] siteOf = new int[nodeCount];
    private readonly List<int> firstOfferOf = [];
    private readonly List<bool> isMerged = [];
    private Site[] sites = new Site[64];
    private double[] gains = new double[64];
    private Offer[] offers = new Offer[256];
    private int siteCount;

    /// <summary>How many offers were made since <see cref="Clear"/>: a measure of work and memory.</summary>
    public int OfferCount { get; private set; }

    public void Clear()
    {
        siteCount = 0;
        OfferCount = 0;
        firstOfferOf.Clear();
        isMerged.Clear();
    }

    /// <summary>Adds a group, to which the offers that follow belong. Groups are numbered from 0.</summary>
    public void AddGroup()
    {
        firstOfferOf.Add(OfferCount);
        isMerged.Add(false);
    }

    /// <summary>Notes that the newest group can come to a node at a price, and what any merger there saves.</summary>
    public void AddOffer(int node, double price, double saving)
    {
        int index = siteOf[node];
        if (index >= siteCount || sites[index].Node != node)
            index = AddSite(node, saving);
        if (OfferCount == offers.Length)
            Array.Resize(ref offers, 2 * OfferCount);

        int group = isMerged.Count - 1;
        ref Site site = ref sites[index];
        offers[OfferCount] = new Offer { Group = group, Site = index, Price = price, Next = site.NewestOffer };
        site.NewestOffer = OfferCount;
        OfferCount++;
        if (price < site.SecondPrice)
        {
            site.Rank(group, price);
            gains[index] = site.Gain;
        }
    }

    /// <summary>Takes the pair that gains most, if any gains. Ties go to the oldest groups, then to the lowest node.</summary>
    public bool TryTakeBest(out Merger best)
    {
        ReadOnlySpan<double> row = gains.AsSpan(0, siteCount);
        best = new Merger(int.MaxValue, 0, 0, CostRows.Max(row));
        if (best.Gain <= 0)
            return false;

        // Searching for the gain's bits is vectorised, and searching for a double is not.
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(row);
        long wanted = BitConverter.DoubleToInt64Bits(best.Gain);
        int index = bits.IndexOf(wanted);
        while (index >= 0)
        {
            ref Site site = ref sites[index];
            var tied = new Merger(Math.Min(site.First, site.Second), Math.Max(site.First, site.Second), site.Node, best.Gain);
            if (WinsTie(tied, best))
                best = tied;
            int skipped = bits[(index + 1)..].IndexOf(wanted);
            index = skipped < 0 ? None : index + 1 + skipped;
        }

        isMerged[best.First] = true;
        isMerged[best.Second] = true;
        Withdraw(best.First);
        Withdraw(best.Second);
        return true;
    }

    private static bool WinsTie(in Merger a, in Merger b)
    {
        if (a.First != b.First)
            return a.First < b.First;
        return a.Second != b.Second ? a.Second < b.Second : a.Node < b.Node;
    }

    private int AddSite(int node, double saving)
    {
        if (siteCount == sites.Length)
        {
            Array.Resize(ref sites, 2 * siteCount);
            Array.Resize(ref gains, 2 * siteCount);
        }

        int index = siteCount;
        siteCount++;
        sites[index] = new Site { Node = node, Saving = saving, NewestOffer = None };
        sites[index].ClearRanks();
        siteOf[node] = index;
        return index;
    }

    /// <summary>Ranks the offers again wherever a merged group was one of the two cheapest, and unlinks those of merged groups.</summary>
    private void Withdraw(int group)
    {
        ReadOnlySpan<bool> merged = CollectionsMarshal.AsSpan(isMerged);
        for (int own = firstOfferOf[group]; own < OfferCount && offers[own].Group == group; own++)
        {
            ref Site site = ref sites[offers[own].Site];
            if (site.First != group && site.Second != group)
                continue;
            site.ClearRanks();
            ref int link = ref site.NewestOffer;
            while (link != None)
            {
                ref Offer offer = ref offers[link];
                if (merged[offer.Group])
                {
                    link = offer.Next;
                    continue;
                }

                site.Rank(offer.Group, offer.Price);
                link = ref offer.Next;
            }

            gains[offers[own].Site] = site.Gain;
        }
    }

    /// <summary>What it costs a group to come to a site. The offers of one site form a linked list.</summary>
    private struct Offer
    {
        public double Price;
        public int Group;
        public int Site;
        public int Next;
    }

    /// <summary>A node where groups could meet, and the two groups that get there cheapest.</summary>
    private struct Site
    {
        public double Saving;
        public double FirstPrice;
        public double SecondPrice;
        public int Node;
        public int NewestOffer;
        public int First;
        public int Second;

        public readonly double Gain => Saving - FirstPrice - SecondPrice;

        public void ClearRanks()
        {
            First = None;
            Second = None;
            FirstPrice = double.PositiveInfinity;
            SecondPrice = double.PositiveInfinity;
        }

        public void Rank(int group, double price)
        {
            if (price < FirstPrice || (price == FirstPrice && group < First))
            {
                Second = First;
                SecondPrice = FirstPrice;
                First = group;
                FirstPrice = price;
            }
            else if (price < SecondPrice || (price == SecondPrice && group < Second))
            {
                Second = group;
                SecondPrice = price;
            }
        }
    }
}
