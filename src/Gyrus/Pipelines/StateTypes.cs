using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Gyrus.Pipelines;

/// <summary>
/// What a step can hand on: numbers, text, tuples, arrays, lists, dictionaries, and our own classes and records made of these, such as
/// volumes, meshes, transforms and parts of a report. They are stored field by field and bit for bit, for the same build to read.
/// </summary>
internal static class StateTypes
{
    /// <summary>What stands before an object: none, a new one, or from here on the number of one that came before.</summary>
    public const int Null = 0, New = 1, FirstSeen = 2;
    private const int ChunkBytes = 1 << 24;
    private static readonly ConcurrentDictionary<Type, FieldInfo[]> Fields = [];

    public delegate void Transfer(Span<byte> bytes);

    /// <summary>The start of a state file, which ends in the format's version.</summary>
    public static ReadOnlySpan<byte> Signature => "gyrus state 1\n"u8;

    /// <summary>The type of the items of a list or a dictionary; null for any other type.</summary>
    public static Type? ItemOf(Type type) => !type.IsGenericType || type.IsValueType ? null : type.GetGenericArguments() switch
    {
        [var item] when type.IsAssignableFrom(typeof(List<>).MakeGenericType(item)) => item,
        [var key, var value] when type.IsAssignableFrom(typeof(Dictionary<,>).MakeGenericType(key, value)) =>
            typeof(KeyValuePair<,>).MakeGenericType(key, value),
        _ => null,
    };

    /// <summary>Whether values hold no references, so that their bytes are all there is to them.</summary>
    public static bool IsFlat(Type type) =>
        type.IsPrimitive || type.IsEnum || (type.IsValueType && FieldsOf(type).All(field => IsFlat(field.FieldType)));

    public static FieldInfo[] FieldsOf(Type type) => Fields.GetOrAdd(type, _ =>
        type == typeof(object) || type == typeof(ValueType) ? []
        : type.IsValueType || type.Assembly.GetName().Name!.StartsWith(nameof(Gyrus), StringComparison.Ordinal)
            ? [.. FieldsOf(type.BaseType!), .. type
                .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
                .OrderBy(field => field.MetadataToken)]
        : throw new NotSupportedException($"A step can hand on only plain data, and {type} is none."));

    /// <summary>Passes the memory of an array of flat values, a part at a time.</summary>
    public static void ForBytes(Array array, Transfer transfer)
    {
        long length = array.LongLength * RuntimeHelpers.SizeOf(array.GetType().GetElementType()!.TypeHandle);
        for (long start = 0; start < length; start += ChunkBytes)
        {
            ref byte first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nint)start);
            transfer(MemoryMarshal.CreateSpan(ref first, (int)Math.Min(ChunkBytes, length - start)));
        }
    }
}
