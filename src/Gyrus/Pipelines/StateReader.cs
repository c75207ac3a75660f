using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using Gyrus.Formats;

namespace Gyrus.Pipelines;

/// <summary>Restores what <see cref="StateWriter"/> stored. The caller has checked the file's hash, and that this build wrote it.</summary>
/// <param name="stream">The file, after its signature.</param>
/// <param name="mostBytes">The most that the file can yield, which bounds the counts in it.</param>
internal sealed class StateReader(Stream stream, long mostBytes)
{
    private const int DeepestNesting = 64;
    private readonly List<object> seen = [];
    private int depth;

    public static T Read<T>(string path) => InputFile.Guard(path, () =>
    {
        using Stream file = InputFile.Open(path, out long mostBytes);
        byte[] signature = new byte[StateTypes.Signature.Length];
        file.ReadExactly(signature);
        return StateTypes.Signature.SequenceEqual(signature) ? (T)new StateReader(file, mostBytes).Read(typeof(T))! : throw Foreign();
    });

    private static InputException Foreign() => new("this is not the state that this version of Gyrus stores; delete it.");

    private object? Read(Type type) =>
        type.IsPrimitive || type.IsEnum ? Fill(Array.CreateInstance(type, 1)).GetValue(0)
        : type.IsValueType && Nullable.GetUnderlyingType(type) is null ? ReadFields(RuntimeHelpers.GetUninitializedObject(type))
        : ReadNumber() switch
        {
            StateTypes.Null => null,
            StateTypes.New => ReadNested(type),
            int number => seen.ElementAtOrDefault(number - StateTypes.FirstSeen) is var known && type.IsInstanceOfType(known)
                ? known
                : throw Foreign(),
        };

    private object? ReadNested(Type type)
    {
        object? value = ++depth <= DeepestNesting ? ReadObject(type) : throw Foreign();
        depth--;
        return value;
    }

    private object? ReadObject(Type type)
    {
        if (StateTypes.ItemOf(type) is { } item)
        {
            Type[] arguments = type.GenericTypeArguments;
            Type collection = (arguments.Length == 1 ? typeof(List<>) : typeof(Dictionary<,>)).MakeGenericType(arguments);
            Array items = Fill(Allocate(item.MakeArrayType()));
            try
            {
                return Activator.CreateInstance(collection, [items]);
            }
            catch (TargetInvocationException error) when (error.InnerException is ArgumentException)
            {
                // A dictionary's key is absent or repeated.
                throw Foreign();
            }
        }

        return Nullable.GetUnderlyingType(type) is { } inner ? Read(inner)
            : type == typeof(string) ? ReadText()
            : type == typeof(StringBuilder) ? new StringBuilder(ReadText())
            : type.IsArray ? Fill(Remember(Allocate(type)))
            : ReadFields(Remember(RuntimeHelpers.GetUninitializedObject(ReadSubtype(type))));
    }

    /// <summary>The file can name only a type that is derived from the expected one in the same assembly.</summary>
    private Type ReadSubtype(Type type)
    {
        Type? named = ReadText() is not { Length: > 0 } name
            ? type
            : Array.Find(type.Assembly.GetTypes(), candidate => candidate.FullName == name && type.IsAssignableFrom(candidate));
        return named is { IsAbstract: false, ContainsGenericParameters: false } ? named : throw Foreign();
    }

    /// <summary>Reads an array's lengths, and takes its memory from what the file can hold. Each reference takes a number there.</summary>
    private Array Allocate(Type arrayType)
    {
        Type item = arrayType.GetElementType()!;
        int[] lengths = [.. new int[arrayType.GetArrayRank()].Select(_ => ReadNumber())];
        int itemBytes = StateTypes.IsFlat(item) ? RuntimeHelpers.SizeOf(item.TypeHandle) : sizeof(int);
        double bytes = lengths.Aggregate((double)itemBytes, (product, length) => product * length);
        if (lengths.Any(length => length < 0 || length > Array.MaxLength) || bytes > mostBytes)
        {
            throw Foreign();
        }

        mostBytes -= (long)bytes;
        return Array.CreateInstanceFromArrayType(arrayType, lengths);
    }

    private Array Fill(Array array)
    {
        Type item = array.GetType().GetElementType()!;
        if (StateTypes.IsFlat(item))
        {
            StateTypes.ForBytes(array, stream.ReadExactly);
            return array;
        }

        for (int i = 0; i < array.Length; i++)
        {
            array.SetValue(Read(item), i);
        }

        return array;
    }

    private object ReadFields(object value)
    {
        foreach (FieldInfo field in StateTypes.FieldsOf(value.GetType()))
        {
            field.SetValue(value, Read(field.FieldType));
        }

        return value;
    }

    private T Remember<T>(T value)
        where T : class
    {
        seen.Add(value);
        return value;
    }

    private string ReadText() => new((char[])Fill(Allocate(typeof(char[]))));

    private int ReadNumber() => ((int[])Fill(new int[1]))[0];
}
