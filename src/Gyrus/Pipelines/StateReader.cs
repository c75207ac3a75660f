using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using Gyrus.Formats;

namespace Gyrus.Pipelines;

/// <summary>Restores what <see cref="StateWriter"/> stored. The caller has checked the file's hash, and that this build wrote it.</summary>
internal sealed class StateReader(Stream stream)
{
    private readonly List<object> seen = [];

    public static T Read<T>(string path) => InputFile.Guard(path, () =>
    {
        using Stream file = InputFile.Open(path, out _);
        byte[] signature = new byte[StateTypes.Signature.Length];
        file.ReadExactly(signature);
        return StateTypes.Signature.SequenceEqual(signature) ? (T)new StateReader(file).Read(typeof(T))! : throw Foreign();
    });

    private static InputException Foreign() => new("this is not the state that this version of Gyrus stores; delete it.");

    private object? Read(Type type) =>
        type.IsPrimitive || type.IsEnum ? Fill(Array.CreateInstance(type, 1)).GetValue(0)
        : type.IsValueType && Nullable.GetUnderlyingType(type) is null ? ReadFields(RuntimeHelpers.GetUninitializedObject(type))
        : ReadNumber() switch
        {
            StateTypes.Null => null,
            StateTypes.New => ReadObject(type),
            int number => seen[number - StateTypes.FirstSeen],
        };

    private object? ReadObject(Type type)
    {
        if (StateTypes.ItemOf(type) is { } item)
        {
            Type[] arguments = type.GenericTypeArguments;
            Type collection = (arguments.Length == 1 ? typeof(List<>) : typeof(Dictionary<,>)).MakeGenericType(arguments);
            return Activator.CreateInstance(collection, [Fill(Array.CreateInstance(item, ReadNumber()))]);
        }

        return Nullable.GetUnderlyingType(type) is { } inner ? Read(inner)
            : type == typeof(string) ? ReadText()
            : type == typeof(StringBuilder) ? new StringBuilder(ReadText())
            : type.IsArray ? Fill(Remember(Array.CreateInstanceFromArrayType(type, [.. new int[type.GetArrayRank()].Select(_ => ReadNumber())])))
            : ReadFields(Remember(RuntimeHelpers.GetUninitializedObject(ReadSubtype(type))));
    }

    /// <summary>The file can name only a type that is derived from the expected one in the same assembly.</summary>
    private Type ReadSubtype(Type type) =>
        ReadText() is not { Length: > 0 } name ? type
        : Array.Find(type.Assembly.GetTypes(), candidate => candidate.FullName == name && type.IsAssignableFrom(candidate)) ?? throw Foreign();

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

    private string ReadText() => new((char[])Fill(new char[ReadNumber()]));

    private int ReadNumber() => ((int[])Fill(new int[1]))[0];
}
