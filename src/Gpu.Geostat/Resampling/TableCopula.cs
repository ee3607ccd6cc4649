using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Parsing;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Resampling;

/// <summary>The dependence of a table's columns, as <see cref="ResampleOptions"/> ask for it. It draws ranks.</summary>
internal sealed class TableCopula
{
    private const string Bernstein = "bernstein";
    private const string Auto = "auto";

    private readonly IReadOnlyList<TableColumn> _columns;
    private readonly int[]? _distinctRows;
    private readonly ResampleOptions _options;
    private readonly ComputeBackend? _backend;
    private readonly NoteList _notes;
    private readonly Processor _processor;

    /// <summary>The parametric copulas to fit to each pair; none if all are Bernstein's.</summary>
    private readonly PairSpec[] _candidates;
    private readonly bool _isAuto;
    private readonly int[] _degrees;
    private readonly List<int> _usedDegrees = [];
    private readonly List<CopulaScore> _scores = [];

    /// <summary>Exactly one of the two joins the columns.</summary>
    private readonly BernsteinCopula? _joint;
    private readonly Vine? _vine;

    /// <summary>
    /// Where rows are repeated to give them weights, <paramref name="distinctRows"/> lists one copy of each. Only those
    /// count toward the default degree and take part in cross-validation, where a copy would predict its twin.
    /// </summary>
    public TableCopula(
        IReadOnlyList<TableColumn> columns,
        ResampleOptions options,
        ComputeBackend? backend,
        NoteList notes,
        int[]? distinctRows = null
    )
    {
        _columns = columns;
        _distinctRows = distinctRows;
        _options = options;
        _backend = backend;
        _notes = notes;
        _processor = ComputeBackend.ProcessorOf(backend, CancellationToken.None);
        (_candidates, _isAuto) = CandidatesOf(options);

        RandomStream tieBreaker = Streams.Open(seed: 0, Purpose.Permutations);
        var ranks = new EmpiricalCopula([
            .. columns.Select(column => EmpiricalCopula.RanksOf(column.Values, tieBreaker)),
        ]);
        int rows = distinctRows?.Length ?? ranks.Count;

        // A copula of degree 1 is the independent one.
        IReadOnlyList<int> degrees = options.Degrees ?? [Math.Min(rows, BernsteinCopula.MostDegree)];
        _degrees = BernsteinCopula.DegreesFor(ranks, IsIndependent ? [1] : degrees);
        if (options.Coupling is Coupling.Vine or Coupling.Chain || _candidates.Length > 0)
        {
            // One given parameter cannot hold for the pairs of every tree.
            bool isChain = options.Coupling == Coupling.Chain || _candidates is [{ Parameter: not null }];
            _vine = new Vine(ranks, isChain, FitPair);
        }
        else
        {
            _joint = FitBernstein(ranks, [.. Enumerable.Range(0, columns.Count)]);
        }

        if (!IsIndependent && _candidates.Length == 0)
        {
            string used = string.Join(", ", _usedDegrees.Distinct());
            string how = options.CrossValidate ? ", by cross-validation" : "";
            notes.Inform(NoteKind.ModelChoice, $"Bernstein degree {used}{how}, from {rows} rows.");
        }
    }

    /// <summary>Pair by pair, the best first. It is empty if no parametric copula was tried.</summary>
    public IReadOnlyList<CopulaScore> Scores => _scores;

    private bool IsIndependent => _options.Coupling == Coupling.Independent;

    public double[][] Draw(int count, ulong key) =>
        _joint?.Cells.Draw(_processor, count, key)
        ?? _vine!.Draw(known: new double[]?[_columns.Count], count, new RandomStream(key));

    /// <summary>Draws the columns that are null. One copula draws by the key, and a vine from the stream.</summary>
    public double[][] DrawGiven(double[]?[] known, int count, ulong key, RandomStream random) =>
        _joint?.Cells.Draw(_processor, known, key) ?? _vine!.Draw(known, count, random);

    /// <summary>The same for one given column, at a cost that does not grow with the table.</summary>
    public double[][] DrawGiven(int column, double[] ranks, ulong key)
    {
        if (_joint is not null)
            return _joint.Cells.Draw(_processor, column, ranks, key);
        var known = new double[]?[_columns.Count];
        known[column] = ranks;
        return _vine!.Draw(known, ranks.Length, new RandomStream(key));
    }

    private static (PairSpec[] Candidates, bool IsAuto) CandidatesOf(ResampleOptions options)
    {
        Term term = Term.Parse(options.Copula ?? Bernstein, PairSpec.Example);
        if (term.Name is Bernstein or Auto)
            term.AllowOnly();
        if (term.Name == Bernstein)
            return ([], false);

        if (options.Coupling == Coupling.Independent)
        {
            throw new InvalidInputException(
                $"Independent columns have no copula, and {term.Name} is given. Drop one of the two."
            );
        }
        if (term.Name == Auto)
            return (Array.ConvertAll(PairFamily.All, family => new PairSpec(family)), true);
        if (options.Degrees is not null || options.CrossValidate)
        {
            throw new InvalidInputException(
                $"Only a Bernstein copula has a degree, and {term.Name} is given. Drop one of the two."
            );
        }
        return ([PairSpec.From(term, Bernstein, Auto)], false);
    }

    private CopulaFolds FoldsOf(EmpiricalCopula ranks) =>
        new(_distinctRows is null ? ranks : ranks.Select(_distinctRows));

    private int[] PeriodicAmong(int[] columns) =>
        Arrays.IndicesWhere(columns.Length, axis => _columns[columns[axis]].IsAngle);

    private BernsteinCopula FitBernstein(EmpiricalCopula ranks, int[] columns, int? validated = null)
    {
        if (_options.CrossValidate && !IsIndependent)
            validated ??= FoldsOf(ranks).BestDegree(PeriodicAmong(columns), _backend).Degree;
        int[] degrees = validated is { } degree ? [degree] : _degrees.Pick(columns);
        _usedDegrees.AddRange(degrees);
        return new BernsteinCopula(ranks, degrees, PeriodicAmong(columns), _backend);
    }

    private VinePair FitPair(EmpiricalCopula ranks, int left, int right)
    {
        if (_candidates.Length == 0)
            return BernsteinPair(ranks, left, right, validated: null);

        CopulaFolds folds = FoldsOf(ranks);
        (int degree, double ofBernstein) = folds.BestDegree(PeriodicAmong([left, right]), _backend);
        (PairCopula Copula, double Score) Try(int candidate)
        {
            PairSpec spec = _candidates[candidate];
            return (spec.FittedTo(ranks.Uniform(0), ranks.Uniform(1)).ToCopula(), folds.ScoreOf(spec));
        }
        (PairCopula Copula, double Score)[] fits = _processor.Map(_candidates.Length, block: 1, Try);
        (PairCopula best, double ofBest) = fits.MaxBy(fit => fit.Score);

        string pair = NameOf(left, right);
        var bernstein = new CopulaScore(pair, Invariant($"bernstein(degree={degree})"), ofBernstein);
        IEnumerable<CopulaScore> parametric = fits.Select(fit => new CopulaScore(pair, $"{fit.Copula}", fit.Score));
        _scores.AddRange(parametric.Append(bernstein).OrderByDescending(score => score.HeldOutLogLikelihood));

        bool takesBernstein = _isAuto && ofBernstein > ofBest;
        var ofFamily = new CopulaScore(pair, $"{best}", ofBest);
        (CopulaScore chosen, CopulaScore other) = takesBernstein ? (bernstein, ofFamily) : (ofFamily, bernstein);
        _notes.Inform(
            NoteKind.ModelChoice,
            $"Copula of {pair}: {chosen.Copula}, with a held-out log-likelihood of {chosen.HeldOutLogLikelihood:F3} "
                + $"per row; {other.Copula} has {other.HeldOutLogLikelihood:F3}."
        );

        // A degree that the user gave stands.
        int? validated = _options.Degrees is null ? degree : null;
        return takesBernstein ? BernsteinPair(ranks, left, right, validated) : best.ToVinePair();
    }

    private VinePair BernsteinPair(EmpiricalCopula ranks, int left, int right, int? validated)
    {
        static Conditional OfSecond(BernsteinCopula copula)
        {
            double[] Cdf(double[] conditions, double[] values) =>
                Array.ConvertAll(copula.Derivative([0], conditions, values), share => Math.Clamp(share, 0, 1));
            return new Conditional(Cdf, (conditions, shares) => copula.ConditionalInverse(conditions, shares));
        }

        BernsteinCopula forward = FitBernstein(ranks, [left, right], validated);
        var swapped = new EmpiricalCopula([ranks.Ranks[1], ranks.Ranks[0]]);
        var backward = new BernsteinCopula(
            swapped,
            [.. forward.Degrees.Reverse()],
            PeriodicAmong([right, left]),
            _backend
        );
        return new VinePair(OfSecond(forward), OfSecond(backward));
    }

    private string NameOf(int left, int right)
    {
        string pair = $"{_columns[left].Name} and {_columns[right].Name}";
        string[] between = [.. _columns.Take((left + 1)..right).Select(column => column.Name)];
        return between.Length == 0 ? pair : $"{pair} given {string.Join(" and ", between)}";
    }
}
