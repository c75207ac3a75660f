using System.Runtime.ExceptionServices;

namespace Gyrus.Numerics;

/// <summary>
/// One run of a loop. An outermost loop takes the whole team. A loop inside it, or in the background, borrows threads only while they
/// are idle, so the last large item of the outer loop does not run alone.
/// </summary>
internal sealed class ParallelLoop(ThreadTeam team, int count, Action<int> body, CancellationToken cancellation)
{
    [ThreadStatic]
    private static bool onlyBorrows;

    private readonly bool borrows = onlyBorrows;
    private readonly ItemShares items = new(count, Math.Min(team.Size, count));
    private int seats, invited, helping;
    private ExceptionDispatchInfo? failure;

    /// <summary>Does work beside that of the team's first thread.</summary>
    public static void RunBeside(ThreadTeam team, Action work)
    {
        team.Join();
        onlyBorrows = true;
        try
        {
            work();
        }
        finally
        {
            onlyBorrows = false;
            team.Leave();
        }
    }

    public void Run()
    {
        for (int helper = 1; !borrows && helper < Math.Min(team.Size, count); helper++)
        {
            team.Join();
            Invite();
        }

        Work(seat: 0);
        while (TakeInvitation())
        {
            team.Leave();
        }

        WaitForHelpers();
        failure?.Throw();
    }

    private void Invite()
    {
        Interlocked.Increment(ref invited);
        ThreadPool.QueueUserWorkItem(loop => loop.Help(), this, preferLocal: false);
    }

    /// <summary>The loop's owner takes back those that are left, so that it never waits for a busy thread pool.</summary>
    private bool TakeInvitation()
    {
        for (int seen; (seen = Volatile.Read(ref invited)) > 0;)
        {
            if (Interlocked.CompareExchange(ref invited, seen - 1, seen) == seen)
            {
                return true;
            }
        }

        return false;
    }

    private void Help()
    {
        Interlocked.Increment(ref helping);
        if (TakeInvitation())
        {
            Work(Interlocked.Increment(ref seats));
            team.Leave();
        }

        if (Interlocked.Decrement(ref helping) == 0)
        {
            lock (this)
            {
                Monitor.Pulse(this);
            }
        }
    }

    private void Work(int seat)
    {
        (bool before, bool isHelper) = (onlyBorrows, seat > 0);
        onlyBorrows = true;
        try
        {
            while (failure is null && !(isHelper && borrows && team.IsOverfull) && items.TryTake(seat, out int i))
            {
                cancellation.ThrowIfCancellationRequested();
                if (borrows && !isHelper && i + 1 < count && team.TryJoin())
                {
                    Invite();
                }

                body(i);
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
        }
        finally
        {
            onlyBorrows = before;
        }
    }

    private void WaitForHelpers()
    {
        // Most waits are shorter than falling asleep and waking.
        const int Spins = 60;
        for (var spinner = default(SpinWait); Volatile.Read(ref helping) > 0 && spinner.Count < Spins;)
        {
            spinner.SpinOnce(sleep1Threshold: -1);
        }

        if (Volatile.Read(ref helping) == 0)
        {
            return;
        }

        team.Leave();
        lock (this)
        {
            while (Volatile.Read(ref helping) > 0)
            {
                Monitor.Wait(this);
            }
        }

        team.Join();
    }
}
