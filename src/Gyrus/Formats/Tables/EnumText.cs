using System.Text.Json;

namespace Gyrus.Formats.Tables;

internal static class EnumText
{
    /// <summary>A choice as people type it in a table or on the command line: in lower case, with hyphens.</summary>
    public static string Spelling(this Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
