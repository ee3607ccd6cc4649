namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>The nugget: independent normal values keyed by position, with one key per realization.</summary>
internal sealed record WhiteNoise(float StandardDeviation, PositionCode Positions, ulong[] Keys);
