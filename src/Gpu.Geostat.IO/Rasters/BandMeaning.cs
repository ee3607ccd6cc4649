namespace Gpu.Geostat.IO.Rasters;

/// <summary>
/// What a band's stored numbers mean: value = stored × scale + offset, unless it is the code for no data.
/// </summary>
internal sealed record BandMeaning
{
    /// <summary>
    /// ArcGIS marks no data by the extremes of float32 and float64, which writers print with any number of digits.
    /// </summary>
    private const double Extreme = 3.4e38;

    /// <summary>As in GDAL, a float is the code if it lies within four steps of float32 of it.</summary>
    private const double CodeTolerance = 4.0 / (1 << 23);

    public string? Name { get; init; }

    public double? NoData { get; init; }

    public double? Scale { get; init; }

    public double? Offset { get; init; }

    /// <summary>Whether the band says where the others have data.</summary>
    public bool IsAlpha { get; init; }

    /// <summary>What this says, and where it is silent, what another says.</summary>
    public BandMeaning Over(BandMeaning? other)
    {
        // A scale and its offset come from one place.
        BandMeaning? scaling = Scale is null && Offset is null ? other : this;
        return new BandMeaning
        {
            Name = Name ?? other?.Name,
            NoData = NoData ?? other?.NoData,
            Scale = scaling?.Scale,
            Offset = scaling?.Offset,
            IsAlpha = IsAlpha || other?.IsAlpha == true,
        };
    }

    /// <summary>The two spans may be the same.</summary>
    public void Apply(ReadOnlySpan<double> stored, Span<double> values, bool areFloats)
    {
        double code = NoData is { } given && double.IsFinite(given) ? given : double.NaN;
        double tolerance = areFloats ? CodeTolerance * Math.Abs(code) : 0;
        double scale = Scale ?? 1;
        // Adding a negative zero changes no bit of any number, and a store resumes only on the same bits.
        double offset = Offset ?? double.NegativeZero;
        for (int cell = 0; cell < stored.Length; cell++)
        {
            double number = stored[cell];
            double value = number * scale + offset;
            bool isCode = Math.Abs(number - code) <= tolerance || Math.Abs(number) >= Extreme;
            values[cell] = isCode || !double.IsFinite(value) ? double.NaN : value;
        }
    }
}
