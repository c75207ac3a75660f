namespace Gyrus.Pipelines;

/// <summary>A step that is done, in this run or an earlier one. A later step lists it among what it uses.</summary>
internal class Step(string key)
{
    /// <summary>The hash of all that the step used.</summary>
    public string Key => key;
}

/// <summary>A step that hands something on.</summary>
internal sealed class Step<T>(string key, Lazy<T> value) : Step(key)
{
    /// <summary>What the step returned. That of a skipped step is read from disk when it is first asked for. It must not be changed.</summary>
    public T Value => value.Value;
}
