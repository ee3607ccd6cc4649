using Gpu.Geostat.Cokriging;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>
/// The Gaussian likelihood of several standardized variables. Many sites are cut into compact blocks, which count as
/// independent, and of which only some are used.
/// </summary>
internal sealed class JointLikelihood
{
    /// <summary>A block of this many values is inverted in some milliseconds.</summary>
    private const int MostInBlock = 400;

    private const int MostBlocks = 8;

    private const int MostRounds = 60;

    /// <summary>A gain of log-likelihood in one round that changes no prediction visibly.</summary>
    private const double Tolerance = 0.02;

    /// <summary>Keeps every block positive definite, whatever the model.</summary>
    private const double LeastNoise = 1e-6;

    private readonly CoupledSites _sites;
    private readonly double[] _values;
    private readonly int[][] _blocks;
    private readonly Processor _processor;

    /// <param name="variables">Each with a mean of 0, and any errors of its own.</param>
    /// <param name="metric">What counts as compact.</param>
    /// <param name="processor">The threads.</param>
    public JointLikelihood(SampleSet[] variables, Metric metric, Processor processor)
    {
        Sites[] byVariable = Array.ConvertAll(variables, own => new Sites(own, PositionCode.Usual, new NoteList()));
        var noise = Coregionalization.Separate(Arrays.Filled(variables.Length, CovarianceModel.Parse("nugget")));
        _sites = new CoupledSites(noise, byVariable, sharedError: 0);
        _values = CoupledSites.Joined(byVariable.Select(own => own.Merged.Data));
        _processor = processor;

        // The places are taken leaf by leaf, each with all its sites.
        ILookup<int, int> atPlace = Enumerable.Range(0, _sites.Count).ToLookup(site => _sites.PlaceOf[site]);
        int[] places = new KdTree(_sites.Places.Cloud, metric).SpatialOrder;
        int count = Multiples.Groups(_sites.Count, MostInBlock);
        int[][] all =
        [
            .. places
                .Chunk(Multiples.Groups(places.Length, count))
                .Select(block => block.SelectMany(place => atPlace[place]).ToArray()),
        ];
        _blocks = Arrays.From(Math.Min(all.Length, MostBlocks), block =>
            all[block * all.Length / Math.Min(all.Length, MostBlocks)]
        );
    }

    /// <summary>The logarithm, up to a constant.</summary>
    public double Of(Coregionalization model) =>
        _processor
            .Map(_blocks.Length, block: 1, block =>
                new Block(this, _blocks[block], model).Factor(model.Sills).LogLikelihood
            )
            .Sum();

    /// <summary>
    /// The likeliest sills of a model's structures, by minorization (Zhou, Hu, Zhou and Lange 2019). With w = C⁻¹z, and
    /// sums over the pairs of sites of each two variables, let A = Σ wᵢwⱼρᵢⱼ and M = Σ C⁻¹ᵢⱼρᵢⱼ for a structure. Its
    /// next sills solve B′MB′ = BAB, so they are positive semi-definite, and never less likely.
    /// </summary>
    /// <param name="start">Its free sills must be positive definite.</param>
    /// <param name="free">The structures whose sills are to be fitted.</param>
    public double[][][] Likeliest(Coregionalization start, int[] free)
    {
        Block[] blocks = _processor.Map(_blocks.Length, block: 1, block => new Block(this, _blocks[block], start));
        double[][][] sills = [.. start.Sills];
        double before = double.NegativeInfinity;
        for (int round = 0; round < MostRounds; round++)
        {
            Sums[] sums = _processor.Map(blocks.Length, block: 1, block => blocks[block].SumsUnder(sills));
            double logLikelihood = sums.Sum(own => own.LogLikelihood);
            if (logLikelihood < before + Tolerance)
                break;
            before = logLikelihood;

            foreach (int structure in free)
            {
                double[][] ofData = SymmetricMatrix.Sum(Array.ConvertAll(sums, own => own.OfData[structure]));
                double[][] ofModel = SymmetricMatrix.Sum(Array.ConvertAll(sums, own => own.OfModel[structure]));
                sills[structure] = Next(sills[structure], ofData, ofModel);
            }
        }
        return sills;
    }

    /// <summary>B′ = M^−½ (M^½ BAB M^½)^½ M^−½.</summary>
    private static double[][] Next(double[][] sills, double[][] ofData, double[][] ofModel)
    {
        static double Root(double value) => Math.Sqrt(Math.Max(0, value));
        double[][] root = SymmetricMatrix.WithEigenvalues(ofModel, Root);
        double[][] inverseRoot = SymmetricMatrix.WithEigenvalues(ofModel, value => value > 0 ? 1 / Root(value) : 0);
        double[][] inner = SymmetricMatrix.Between(root, SymmetricMatrix.Between(sills, ofData));
        return SymmetricMatrix.Between(inverseRoot, SymmetricMatrix.WithEigenvalues(inner, Root));
    }

    /// <summary>A block's log-likelihood, and its A and M by structure.</summary>
    private sealed record Sums(double LogLikelihood, double[][][] OfData, double[][][] OfModel);

    /// <summary>Some sites, with each structure's correlations among them as a lower triangle.</summary>
    private sealed class Block
    {
        private readonly JointLikelihood _owner;
        private readonly int[] _members;
        private readonly int[] _variableOf;
        private readonly double[][][] _correlations;
        private readonly CholeskyFactor _factor;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Block(JointLikelihood owner, int[] members, Coregionalization model)
        {
            CoupledSites sites = owner._sites;
            _owner = owner;
            _members = members;
            _variableOf = sites.VariableOf.Pick(members);
            _factor = CholeskyFactor.Create(owner._processor, members.Length);
            _correlations = Arrays.From(model.Shapes.Length, _ =>
                Arrays.From(members.Length, row => new double[row + 1])
            );
            for (int structure = 0; structure < _correlations.Length; structure++)
            {
                bool isNugget = model.Shapes[structure].IsNugget;
                for (int row = 0; row < members.Length; row++)
                {
                    double[] entries = _correlations[structure][row];
                    for (int column = 0; column <= row; column++)
                    {
                        if (sites.PlaceOf[members[row]] == sites.PlaceOf[members[column]])
                        {
                            entries[column] = 1;
                        }
                        else if (!isNugget)
                        {
                            entries[column] = model.CorrelationAt(
                                structure,
                                sites.Cloud.Between(members[row], members[column])
                            );
                        }
                    }
                }
            }
        }

        /// <summary>Factors the covariances, and gives −½ (ln det C + |L⁻¹z|²) with L⁻¹z.</summary>
        public (double LogLikelihood, double[] Whitened) Factor(double[][][] sills)
        {
            [MethodImpl(MethodImplOptions.AggressiveOptimization)]
            double Entry(int row, int column)
            {
                double sum = row == column ? LeastNoise + _owner._sites.ErrorAt(_members[row]) : 0;
                for (int structure = 0; structure < sills.Length; structure++)
                {
                    sum +=
                        sills[structure][_variableOf[row]][_variableOf[column]] * _correlations[structure][row][column];
                }
                return sum;
            }

            Processor serial = _owner._processor.Serial;
            _factor.Fill(serial, Entry);
            if (!_factor.Factor(serial, smallestPivot: 0))
                return (double.NegativeInfinity, []);
            double[] whitened = _factor.Whiten(_owner._values.Pick(_members));
            return (-0.5 * (_factor.LogDeterminant + Vectors.SquaredLength(whitened)), whitened);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Sums SumsUnder(double[][][] sills)
        {
            (double logLikelihood, double[] whitened) = Factor(sills);
            if (whitened.Length == 0)
                return new Sums(logLikelihood, OfData: [], OfModel: []);

            double[] weights = _factor.BackSubstitute(whitened);
            double[][] inverse = PanelInverse.Of(_owner._processor.Serial, _factor);
            double[][][] ofData = Array.ConvertAll(sills, own => Arrays.Zeros(own.Length, own.Length));
            double[][][] ofModel = Array.ConvertAll(sills, own => Arrays.Zeros(own.Length, own.Length));
            for (int structure = 0; structure < sills.Length; structure++)
            {
                for (int row = 0; row < weights.Length; row++)
                {
                    // The lower triangle, with half of the diagonal. Its mirror image is added below.
                    double[] dataOfRow = ofData[structure][_variableOf[row]];
                    double[] modelOfRow = ofModel[structure][_variableOf[row]];
                    for (int column = 0; column <= row; column++)
                    {
                        double correlation = _correlations[structure][row][column] * (column == row ? 0.5 : 1);
                        dataOfRow[_variableOf[column]] += correlation * weights[row] * weights[column];
                        modelOfRow[_variableOf[column]] += correlation * inverse[row][column];
                    }
                }
            }

            static double[][] Whole(double[][] half) =>
                SymmetricMatrix.From(half.Length, (a, b) => half[a][b] + half[b][a]);
            return new Sums(logLikelihood, Array.ConvertAll(ofData, Whole), Array.ConvertAll(ofModel, Whole));
        }
    }
}
