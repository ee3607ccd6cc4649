using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>The <see cref="Sources"/> of the latest weights. Other weights take over their memory.</summary>
internal sealed class SourceMemory
{
    private readonly Lock _gate = new();
    private Sources[] _sources = [];
    private double[][]? _weights;

    /// <summary>By structure. They may have more columns than there are weights.</summary>
    public Sources[] For(Processor processor, SiteTrees trees, double[][] weights)
    {
        lock (_gate)
        {
            if (_weights is not null && _weights.SequenceEqual(weights))
                return _sources;

            // If this is canceled halfway, the memory holds no weights.
            _weights = null;
            if (_sources.Length == 0 || _sources[0].Weights.Width < weights.Length)
                _sources = Array.ConvertAll(trees.Trees, tree => new Sources(tree, weights.Length));
            foreach (Sources sources in _sources)
            {
                sources.Weights.Fill(weights, sources.Tree.Sites.Order);
                sources.Gather(processor);
            }
            _weights = weights;
            return _sources;
        }
    }
}
