namespace Gpu.Geostat.Joint;

/// <summary>A Bernstein copula between variables.</summary>
/// <param name="Vine">Its columns are any secondary variable, and then the variables in their order here.</param>
/// <param name="Order">The variables from the most sampled on, so that few samples lack an earlier one.</param>
/// <param name="Bounds">The variables that never exceed others. The copula's smoothing would let them.</param>
internal sealed record BernsteinLink(ScoreVine Vine, int[] Order, Bound[] Bounds)
{
    /// <summary>1 if the first column is a secondary variable, and else 0.</summary>
    public int FirstColumn => Vine.Columns.Length - Order.Length;

    public static InvalidInputException WithErrors() =>
        new(
            "A Bernstein copula is that of the measurements, so their errors cannot be filtered out. Drop the errors, "
                + "or use the Gaussian copula."
        );

    /// <summary>The same for variables in another order: the new variable i is the old variables[i].</summary>
    public BernsteinLink Renumbered(int[] variables)
    {
        int NewOf(int old) => Array.IndexOf(variables, old);
        return new BernsteinLink(
            Vine,
            Array.ConvertAll(Order, NewOf),
            Array.ConvertAll(Bounds, bound => new Bound(NewOf(bound.Lower), NewOf(bound.Upper)))
        );
    }
}

/// <summary>One variable that never exceeds another.</summary>
internal sealed record Bound(int Lower, int Upper);
