using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Cokriging;

/// <summary>
/// The variance that all sites explain of a variable at many targets. Its covariances with the sites are c = Gρ, where
/// ρ holds each structure's correlation with each place, and G the sills. So cᵀC⁻¹c = ρᵀ (GᵀC⁻¹G) ρ, which a
/// <see cref="VarianceSplit"/> finds at the cost of one variable's.
/// </summary>
internal sealed class CoupledVariances
{
    private readonly CoupledSites _sites;
    private readonly double[][] _inverse;
    private readonly double _tolerance;

    /// <summary>The places, once for each continuous structure.</summary>
    private readonly PointCloud _sources;

    /// <summary>By variable, GᵀC⁻¹G.</summary>
    private readonly double[][][] _forms;

    private CoupledVariances(CoupledSites sites, double[][] inverse, Processor processor)
    {
        _sites = sites;
        _inverse = inverse;
        _tolerance = GlobalSystem.SplitToleranceOf(inverse, sill: 1);
        int places = sites.Places.Count;
        _sources = sites.Places.Cloud.Select(Arrays.From(Model.Continuous.Length * places, source => source % places));
        _forms = processor.Map(Model.Count, block: 1, FormOf);
    }

    private Coregionalization Model => _sites.Model;

    /// <summary>Null if the matrices would not fit in memory, or rounding would spoil them.</summary>
    public static CoupledVariances? Of(
        CoupledSites sites,
        Lazy<double[][]> inverse,
        long? budget,
        Processor processor,
        NoteList notes
    )
    {
        double sources = sites.Model.Continuous.Length * sites.Places.Count;
        double ofForms = sites.Model.Count * sources * sources * sizeof(double);
        double bytes = CholeskyFactor.BytesFor(sites.Count) + PanelInverse.BytesFor(sites.Count) + ofForms;
        if (sources == 0 || !StableFactor.FitsInMemory(bytes))
            return null;

        MemoryNeed.Tell(bytes, budget, "The variance from all samples", notes);
        bool isSafe = GlobalSystem.TraceOf(inverse.Value) <= GlobalSystem.LargestTrace;
        return isSafe ? new CoupledVariances(sites, inverse.Value, processor) : null;
    }

    /// <summary>cᵀC⁻¹c at each node.</summary>
    public double[] Explained(Processor processor, int variable, KrigingTargets[] inTile)
    {
        CovarianceTerm[] structures = Array.ConvertAll(Model.Continuous, structure => Model.Shapes[structure].Kernel);
        double[] explained = VarianceSplit.Explained(
            processor,
            structures,
            _sources,
            _forms[variable],
            inTile[variable],
            _tolerance,
            isByStructure: true
        );

        IEnumerable<(int Node, int Site)> OnSitesOf(KrigingTargets own, int other) =>
            own.OnSite.Select(pair => (pair.Key, _sites.Firsts[other] + pair.Value));
        IGrouping<int, int>[] byNode = [.. inTile.SelectMany(OnSitesOf).GroupBy(pair => pair.Node, pair => pair.Site)];
        processor.For(byNode.Length, index => explained[byNode[index].Key] += OfNugget(variable, [.. byNode[index]]));
        return explained;
    }

    /// <summary>
    /// A node on some sites shares the nuggets n with them. With those in c, they add 2 nᵀC⁻¹c − nᵀC⁻¹n.
    /// </summary>
    private double OfNugget(int variable, int[] under)
    {
        double[] covariances = Arrays.From(_sites.Count, site => _sites.CovarianceWith(variable, at: under[0], site));
        double NuggetWith(int site) => Model.Nugget[variable][_sites.VariableOf[site]];

        double added = 0;
        foreach (int site in under)
        {
            double withNuggets = under.Sum(other => _inverse[site][other] * NuggetWith(other));
            added += NuggetWith(site) * (2 * Vectors.Dot(_inverse[site], covariances) - withNuggets);
        }
        return added;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] FormOf(int variable)
    {
        int places = _sites.Places.Count;
        double[][] sills = Array.ConvertAll(Model.Continuous, structure => Model.Sills[structure][variable]);
        double[][] form = Arrays.Zeros(_sources.Count, _sources.Count);
        var row = new double[_sources.Count];
        for (int site = 0; site < _sites.Count; site++)
        {
            // This site's row of C⁻¹G goes to its place's row for each structure.
            Array.Clear(row);
            for (int structure = 0; structure < sills.Length; structure++)
            {
                for (int other = 0; other < _sites.Count; other++)
                {
                    row[structure * places + _sites.PlaceOf[other]] +=
                        sills[structure][_sites.VariableOf[other]] * _inverse[site][other];
                }
            }
            for (int structure = 0; structure < sills.Length; structure++)
            {
                Vectors.AddScaled(
                    form[structure * places + _sites.PlaceOf[site]],
                    row,
                    sills[structure][_sites.VariableOf[site]]
                );
            }
        }
        return form;
    }
}
