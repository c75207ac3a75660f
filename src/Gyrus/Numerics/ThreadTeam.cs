namespace Gyrus.Numerics;

/// <summary>Counts the threads that work under one limit, so that inner loops can borrow those that have nothing to do.</summary>
internal sealed class ThreadTeam(int size)
{
    /// <summary>The caller is the first member. This goes below zero while a thread that cannot wait has joined a full team.</summary>
    private int idle = size - 1;

    public int Size => size;

    public bool IsOverfull => Volatile.Read(ref idle) < 0;

    public void Join() => Interlocked.Decrement(ref idle);

    public void Leave() => Interlocked.Increment(ref idle);

    public bool TryJoin() => Volatile.Read(ref idle) is > 0 and var seen && Interlocked.CompareExchange(ref idle, seen - 1, seen) == seen;
}
