using System.Xml;
using System.Xml.Linq;

namespace Gpu.Geostat.IO.Files;

/// <summary>XML from a file, with no entities of its own and no depth that would exhaust the stack.</summary>
internal static class XmlText
{
    private const int MostLevels = 64;

    /// <summary><paramref name="what"/> says where the text is from, at the start of an error.</summary>
    public static XElement Parse(string text, string what)
    {
        XmlReader Open() =>
            XmlReader.Create(
                new StringReader(text),
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false }
            );

        try
        {
            using (XmlReader scan = Open())
            {
                while (scan.Read())
                {
                    if (scan.Depth > MostLevels)
                        throw new XmlException(Invariant($"It nests more than {MostLevels} levels."));
                }
            }
            using XmlReader reader = Open();
            return XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw new InvalidInputException(
                $"{what} is damaged: {ForeignError.Reason(error)} Correct it, or export it again.",
                error
            );
        }
    }
}
