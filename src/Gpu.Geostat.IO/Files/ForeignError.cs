using System.Text.RegularExpressions;

namespace Gpu.Geostat.IO.Files;

/// <summary>What another library says of a damaged file, as far as that means something to the file's owner.</summary>
internal static partial class ForeignError
{
    /// <summary>
    /// A sentence. One that speaks of the library's own types and variables gives way to a plain one.
    /// </summary>
    public static string Reason(Exception error)
    {
        bool isOfProgram =
            error
                is NullReferenceException
                    or InvalidCastException
                    or IndexOutOfRangeException
                    or ArgumentException
                    or OverflowException
            || ProgramWords().IsMatch(error.Message);
        return isOfProgram ? "a part of it is missing, or holds another kind of value than it should." : error.Message;
    }

    /// <summary>A dotted name such as System.Double, a number's type such as Int32, or a mention of a type.</summary>
    [GeneratedRegex(
        @"\b(System|Microsoft|NetTopologySuite)\.[A-Z]|U?Int(16|32|64)|[a-z]Exception|\bof type '|\bJson[A-Z]"
    )]
    private static partial Regex ProgramWords();
}
