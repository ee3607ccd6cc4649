using System.Text;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// The start of a NumPy file, in version 1.0 of the format:
/// <code>| \x93NUMPY | 1 | 0 | the text's length, 2 bytes | a Python dictionary as text, spaces, a line end |</code>
/// </summary>
internal static class NpyHeader
{
    private const int BytesBeforeText = 10;

    /// <summary>The format asks for the data to start at a multiple of this.</summary>
    private const int Alignment = 64;

    public static RawFormat Of(ResultLayout layout)
    {
        bool hasVariableAxis = layout is { HoldsRealizations: true, LayersPerRealization: > 1 };
        int[] layerAxes = hasVariableAxis ? [layout.Realizations, layout.LayersPerRealization] : [layout.Layers.Count];
        string shape = string.Join(", ", layerAxes.Concat(layout.Shape));
        string dictionary = $"{{'descr': '{layout.NumPyType}', 'fortran_order': False, 'shape': ({shape}), }}";
        int textLength = Multiples.RoundUp(BytesBeforeText + dictionary.Length + 1, Alignment) - BytesBeforeText;
        byte[] text = Encoding.ASCII.GetBytes(dictionary.PadRight(textLength - 1) + "\n");
        return new RawFormat([0x93, .. "NUMPY"u8, 1, 0, .. BitConverter.GetBytes((ushort)textLength), .. text]);
    }
}
