namespace Gpu.Geostat.Prediction;

/// <summary>How a field with a marginal is predicted.</summary>
public enum PredictionMethod
{
    /// <summary>The conditional copula times the marginal; without a marginal, plain kriging.</summary>
    PlugIn,

    /// <summary>Simple kriging of each of 13 indicators, with covariances from the copula.</summary>
    Indicator,

    /// <summary>Simple cokriging of those indicators.</summary>
    Disjunctive,

    /// <summary>Simple kriging of the ranks.</summary>
    Rank,
}
