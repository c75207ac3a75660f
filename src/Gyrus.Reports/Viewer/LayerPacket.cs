using System.Runtime.InteropServices;
using System.Text.Json;
using Gyrus.Formats;

namespace Gyrus.Reports.Viewer;

/// <summary>
/// A file as Gyrus's own readers understand it, so that the page shows what the commands see. It travels as the length of a JSON object
/// in four bytes, that object, and the arrays whose names and lengths in bytes it lists.
/// </summary>
internal sealed class LayerPacket
{
    private readonly Dictionary<string, object> facts = [];
    private readonly List<(string Name, int Bytes, Action<Stream> Write)> arrays = [];

    public LayerPacket Fact(string name, object value)
    {
        facts[name] = value;
        return this;
    }

    public LayerPacket Array<T>(string name, T[] values)
        where T : unmanaged
    {
        arrays.Add((name, MemoryMarshal.AsBytes(values.AsSpan()).Length, stream => stream.Write(MemoryMarshal.AsBytes(values.AsSpan()))));
        return this;
    }

    public Stream ToStream()
    {
        Fact("arrays", arrays.Select(array => new { array.Name, array.Bytes }));
        byte[] head = JsonSerializer.SerializeToUtf8Bytes(facts, JsonSerializerOptions.Web);
        var stream = new MemoryStream(sizeof(int) + head.Length + arrays.Sum(array => array.Bytes));
        stream.WriteValues([head.Length]);
        stream.Write(head);
        arrays.ForEach(array => array.Write(stream));
        stream.Position = 0;
        return stream;
    }
}
