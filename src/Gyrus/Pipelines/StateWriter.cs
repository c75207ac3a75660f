using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using Gyrus.Formats;

namespace Gyrus.Pipelines;

/// <summary>Stores what a step hands on. <see cref="StateTypes"/> says what that may be.</summary>
internal sealed class StateWriter(Stream stream)
{
    private readonly Dictionary<object, int> seen = new(ReferenceEqualityComparer.Instance);

    public static void Write<T>(string path, T value) => AtomicFile.Write(path, zipped: true, file =>
    {
        file.Write(StateTypes.Signature);
        new StateWriter(file).Write(typeof(T), value);
    });

    public void Write(Type type, object? value)
    {
        if (type.IsPrimitive || type.IsEnum)
        {
            var one = Array.CreateInstance(type, 1);
            one.SetValue(value, 0);
            StateTypes.ForBytes(one, bytes => stream.Write(bytes));
        }
        else if (type.IsValueType && Nullable.GetUnderlyingType(type) is null)
        {
            WriteFields(type, value!);
        }
        else if (value is null || seen.ContainsKey(value))
        {
            WriteNumber(value is null ? StateTypes.Null : StateTypes.FirstSeen + seen[value]);
        }
        else
        {
            WriteNumber(StateTypes.New);
            WriteObject(type, value);
        }
    }

    private void WriteObject(Type type, object value)
    {
        if (Nullable.GetUnderlyingType(type) is { } inner)
        {
            Write(inner, value);
        }
        else if (type == typeof(string) || type == typeof(StringBuilder))
        {
            WriteText(value.ToString()!);
        }
        else if (StateTypes.ItemOf(type) is { } item)
        {
            var items = new ArrayList();
            items.AddRange(((IEnumerable)value).Cast<object?>().ToArray());
            WriteArray(item, items.ToArray(item));
        }
        else if (type.IsArray)
        {
            seen.Add(value, seen.Count);
            WriteArray(type.GetElementType()!, (Array)value);
        }
        else
        {
            Type actual = value.GetType();
            seen.Add(value, seen.Count);
            WriteText(
                actual == type ? ""
                : actual.Assembly == type.Assembly && type != typeof(object) && !actual.IsGenericType ? actual.FullName!
                : throw new NotSupportedException($"A step cannot hand on a {actual} as a {type}."));
            WriteFields(actual, value);
        }
    }

    private void WriteArray(Type item, Array array)
    {
        for (int axis = 0; axis < array.Rank; axis++)
        {
            WriteNumber(array.GetLength(axis));
        }

        if (StateTypes.IsFlat(item))
        {
            StateTypes.ForBytes(array, bytes => stream.Write(bytes));
            return;
        }

        for (int i = 0; i < array.Length; i++)
        {
            Write(item, array.GetValue(i));
        }
    }

    private void WriteFields(Type type, object value)
    {
        foreach (FieldInfo field in StateTypes.FieldsOf(type))
        {
            Write(field.FieldType, field.GetValue(value));
        }
    }

    private void WriteText(string text)
    {
        WriteNumber(text.Length);
        stream.Write(MemoryMarshal.AsBytes(text.AsSpan()));
    }

    private void WriteNumber(int number) => stream.Write(BitConverter.GetBytes(number));
}
