namespace VppWorker.Solver.Model;

/// <summary>The trips of a <see cref="Settlement"/> that platoons tie together. Their shares add up to their costs.</summary>
internal sealed class Account(Bill[] bills)
{
    /// <summary>What the rounding of earlier figures may leave over. It goes to an unsettled trip, to spare another a revision.</summary>
    private static readonly Cost LeftByRounding = new(20);

    /// <summary>Less than any figure shows.</summary>
    private static readonly Cost Negligible = new(0.001);

    /// <summary>The costs less the shares, as the shares stand.</summary>
    private Cost owed;

    public IReadOnlyList<Bill> Bills => bills;

    /// <summary>What the trips save against driving alone.</summary>
    public Cost Saving => Cost.Sum(bills, bill => bill.Stake.SoloCost - bill.Cost);

    /// <summary>
    /// True when the trips would be better off alone, by more than rounding, so that no split keeps each at its solo cost.
    /// </summary>
    public bool IsAtALoss => Saving < new Cost(-bills.Length);

    /// <summary>
    /// Sets the shares, and changes as few settled ones as it can. An unsettled trip starts from its fair share, but no more than its
    /// solo cost. For example, if A detours for 30 so that B saves 100, the fair shares give each 50: A gains 20 and B gains 50.
    /// If the detour is 60, A pays its solo cost and B gains 40.
    /// </summary>
    public void Split()
    {
        foreach (Bill bill in bills)
            bill.Share = bill.Stake.SettledShare ?? Cost.Min(bill.FairShare, bill.Stake.SoloCost);
        Bill[] unsettled = Array.FindAll(bills, bill => bill.Stake.SettledShare is null);
        if (unsettled.Length == 0)
            return;
        if (bills is [var only])
        {
            only.Share = only.Cost;
            return;
        }

        owed = Cost.Sum(bills, bill => bill.Cost - bill.Share);
        if (owed > Negligible)
            RaiseTogether(unsettled, bill => bill.Stake.SoloCost);
        if (owed > LeftByRounding)
            MoveOneByOne(direction: +1, bill => bill.Stake.SoloCost);

        // What is still owed is for a detour or a wait that does not pay, and falls on those who make it.
        if (owed > LeftByRounding)
            RaiseTogether(bills, bill => bill.FairShare);

        // A subsidy that nobody needs any more goes back.
        if (owed < -LeftByRounding)
            MoveOneByOne(direction: -1, bill => bill.FairShare);
        if (owed > Negligible || owed < -Negligible)
            unsettled[0].Share += owed;
    }

    /// <summary>Raises shares towards their limits, each in proportion to its room.</summary>
    private void RaiseTogether(Bill[] payers, Func<Bill, Cost> limitOf)
    {
        Cost allRoom = Cost.Sum(payers, RoomOf);
        if (allRoom == Cost.Zero)
            return;
        Cost paid = Cost.Min(owed, allRoom);
        foreach (Bill bill in payers)
            bill.Share += RoomOf(bill) / allRoom * paid;
        owed -= paid;

        Cost RoomOf(Bill bill) => Cost.Max(Cost.Zero, limitOf(bill) - bill.Share);
    }

    /// <summary>Moves shares up or down to their limits: those with most room first, and those that have arrived last.</summary>
    private void MoveOneByOne(int direction, Func<Bill, Cost> limitOf)
    {
        foreach (Bill bill in bills.OrderBy(bill => bill.Stake.HasArrived).ThenByDescending(RoomOf).ToList())
        {
            Cost moved = direction * Cost.Min(RoomOf(bill), direction * owed);
            bill.Share += moved;
            owed -= moved;
        }

        Cost RoomOf(Bill bill) => Cost.Max(Cost.Zero, direction * (limitOf(bill) - bill.Share));
    }
}
