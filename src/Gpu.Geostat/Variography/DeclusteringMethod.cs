namespace Gpu.Geostat.Variography;

/// <summary>How samples are weighted in a distribution, so that densely sampled places do not count more.</summary>
public enum DeclusteringMethod
{
    /// <summary>
    /// As <see cref="Nearest"/> where sampling clearly favors high or low values, and otherwise not at all.
    /// </summary>
    Auto,

    /// <summary>Equally.</summary>
    None,

    /// <summary>Each by the share of the area that is nearest to it.</summary>
    Nearest,

    /// <summary>By the number of samples in its cell; see <see cref="Declustering"/>.</summary>
    Cells,
}
