namespace Gpu.Geostat.Resampling;

/// <summary>How well a copula of two columns predicts rows that its fit left out.</summary>
/// <param name="Pair">The two columns, and any between them that are given.</param>
/// <param name="Copula">The copula as it is fitted to all rows.</param>
/// <param name="HeldOutLogLikelihood">The mean per row, in five folds. Independence has 0, and more is better.</param>
public sealed record CopulaScore(string Pair, string Copula, double HeldOutLogLikelihood);
