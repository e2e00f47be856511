using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Tests.Search;

public class SlotRowTests
{
    [Theory]
    [InlineData(-1000, 0)]
    [InlineData(10, 0)]
    [InlineData(11, 1)]
    [InlineData(30, 2)]
    [InlineData(31, 3)]
    [InlineData(9000, 3)]
    [InlineData(9001, 4)]
    public void The_index_of_a_time_is_that_of_the_first_slot_at_or_after_it(long time, int index) =>
        Assert.Equal(index, RowOf(30, 9000, 10, 20).IndexOf(time));

    [Fact]
    public void Any_guess_leads_to_the_right_index()
    {
        long[] times = [.. Enumerable.Range(0, 40).Select(n => (long)n * n)];
        var row = RowOf(times);

        for (var guess = 0; guess <= 50; guess++)
        {
            for (var time = -1; time <= 1600; time += 7)
                Assert.Equal(times.Count(other => other < time), row.IndexNear(time, guess));
        }
    }

    [Fact]
    public void Opening_a_time_again_gives_the_same_slot()
    {
        var row = RowOf(10, 20, 10);

        Assert.Equal([(10, 2), (20, 1)], row.All.ToArray().Select(slot => (slot.Time, slot.Count)));
    }

    [Theory]
    [InlineData(5, new long[] { 5, 10, 30 })]
    [InlineData(25, new long[] { 10, 25, 30 })]
    [InlineData(35, new long[] { 10, 20, 30, 35 })]
    public void A_new_slot_takes_the_room_of_a_vacant_one_unless_the_end_is_nearer(long time, long[] times)
    {
        var row = RowOf(10, 20, 30);
        row.From(20)[0].Count = 0;

        Open(ref row, time).Count++;

        Assert.Equal(times, row.All.ToArray().Select(slot => slot.Time));
    }

    [Fact]
    public void A_row_stays_in_order_and_loses_no_slot_that_is_in_use()
    {
        var random = new Random(1);
        var row = default(SlotRow);
        var inUse = new SortedSet<long>();
        for (var step = 1; step <= 2000; step++)
        {
            long time = random.Next(40) * random.Next(40);
            Open(ref row, time).Count = inUse.Add(time) || !inUse.Remove(time) ? 1 : 0;
            if (step % 100 == 0)
                row.DropVacant();

            Assert.Equal(inUse, row.All.ToArray().Where(slot => !slot.IsVacant).Select(slot => slot.Time));
        }
    }

    private static ref Slot Open(ref SlotRow row, long time)
    {
        var index = row.Open(time);
        return ref row.All[index];
    }

    private static SlotRow RowOf(params long[] times)
    {
        var row = default(SlotRow);
        foreach (var time in times)
            Open(ref row, time).Count++;
        return row;
    }
}
