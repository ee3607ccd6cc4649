using Gpu.Geostat.Fractures;

namespace Gpu.Geostat.IO.Traces;

/// <summary>
/// A GIS file that is written a trace at a time, and deleted if it is disposed before it is committed.
/// </summary>
internal interface ILineWriter : IDisposable
{
    /// <summary>Adds a trace, with its realization and a number for each of the file's further attributes.</summary>
    void Write(ReadOnlySpan<Segment> pieces, int realization, ReadOnlySpan<double> attributes);

    void Commit();
}
