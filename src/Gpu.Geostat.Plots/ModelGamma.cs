namespace Gpu.Geostat.Plots;

/// <summary>A model's semivariance at a lag.</summary>
internal delegate double ModelGamma(double dx, double dy, double dz);
