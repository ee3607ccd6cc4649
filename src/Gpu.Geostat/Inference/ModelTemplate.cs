using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;

namespace Gpu.Geostat.Inference;

/// <summary>
/// Model text with gaps. Its free ranges, shapes and anisotropy are numbers of order 1 for an optimizer, kept within
/// bounds by a smooth map; the sills are left to the caller. Free anisotropy is shared by all structures.
/// </summary>
internal sealed class ModelTemplate
{
    /// <summary>A fitted range stays within this factor of the typical length, either way.</summary>
    private const double Widest = 10, Narrowest = 300;

    private readonly List<Term> _terms;
    private readonly List<(int Term, string Key, double Low, double High)> _free = [];
    private readonly double _length;

    public ModelTemplate(string text, int dimension, bool anisotropic, double length)
    {
        (_terms, _length) = (Term.ParseSum(text, CovarianceModel.Example), length);
        foreach (var (index, term) in _terms.Index())
        {
            var family = CovarianceStructure.FamilyOf(term);
            if (term.Name != Family.Nugget && term["range"] is null && term["scale"] is null)
                _free.Add((index, "range", length / Narrowest, length * Widest));
            if (family.ShapeKey is { } key && term[key] is null)
                _free.Add((index, key, family.Name == "askey" ? (dimension + 1) / 2.0 : 0.1, Math.Min(family.MostShape, 10)));
        }

        bool Given(string key) => _terms.Any(term => term[key] is not null);
        IsAnisotropic = dimension > 1 && (anisotropic || CovarianceStructure.AnisotropyKeys.Any(Given));
        bool horizontal = IsAnisotropic && (anisotropic || Given("azimuth") || Given("minor_ratio"));
        bool Lacks(string key) => _terms.Any(term => term.Name != Family.Nugget && term[key] is null);
        if (horizontal && Lacks("azimuth"))
            _free.Add((-1, "azimuth", 0, 0));
        if (horizontal && Lacks("minor_ratio"))
            _free.Add((-1, "minor_ratio", 0.02, Lacks("azimuth") ? 1 : 50));
        if (IsAnisotropic && dimension == 3 && Lacks("vertical_ratio"))
            _free.Add((-1, "vertical_ratio", 1e-3, 10));
        Structures(new double[Count]).ForEach(structure => structure.RequireValidIn(dimension));
    }

    public int Count => _free.Count;

    public bool IsAnisotropic { get; }

    /// <summary>Each structure's sill, if it is given.</summary>
    public double?[] Sills => [.. _terms.Select(term => term["sill"])];

    /// <summary>Whether text needs no fitting: sills default to 1, except that a bare name asks for a fit.</summary>
    public static bool IsComplete(string text) => Term.ParseSum(text, CovarianceModel.Example).All(term =>
        CovarianceStructure.FamilyOf(term) is var family && (term.Name == Family.Nugget || (term["range"] ?? term["scale"]) is not null) && (family.ShapeKey is null || term[family.ShapeKey] is not null));

    /// <summary>Short, middle and long ranges, with nested structures apart, at several azimuths.</summary>
    public IEnumerable<double[]> Starts() =>
        from share in (double[])[0.1, 0.4, 1.2]
        from turn in _free.Any(p => p.Key == "azimuth") ? [0, 1, 2, 3] : new double[] { 0 }
        select _free.Select((p, i) => p.Key switch
        {
            "range" => Unbound(p, _length * share / Math.Pow(4, Math.Min(2, _free.Skip(i + 1).Count(q => q.Key == "range")))),
            "azimuth" => turn,
            "minor_ratio" or "vertical_ratio" => Unbound(p, 0.5),
            _ => 0,
        }).ToArray();

    public bool RangeIsAtItsLimit(ReadOnlySpan<double> point, double[] sills)
    {
        for (int i = 0; i < Count; i++)
        {
            if (_free[i].Key == "range" && sills[_free[i].Term] > 0 && Bound(_free[i], point[i]) > 0.7 * _free[i].High)
                return true;
        }
        return false;
    }

    /// <summary>The structures with their given sills, and 1 for the others.</summary>
    public List<CovarianceStructure> Structures(ReadOnlySpan<double> point, bool tidy = false)
    {
        var terms = _terms.ConvertAll(term => term with { Values = new(term.Values) });
        for (int i = 0; i < Count; i++)
        {
            double value = _free[i].Key == "azimuth" ? (45 * point[i] % 180 + 180) % 180 : Bound(_free[i], point[i]);
            foreach (var term in _free[i].Term < 0 ? terms.Where(t => t.Name != Family.Nugget) : [terms[_free[i].Term]])
                term.Values.TryAdd(_free[i].Key, tidy ? Sample.Tidy(value) : value);
        }
        return terms.ConvertAll(CovarianceStructure.From);
    }

    public CovarianceModel Finish(ReadOnlySpan<double> point, double[] sills) =>
        new(Structures(point, tidy: true).Select((structure, s) => structure.WithSill(_terms[s]["sill"] ?? Sample.Tidy(sills[s]))));

    private static double Bound((int, string, double Low, double High) p, double x) => Math.Clamp(p.Low * Math.Pow(p.High / p.Low, 0.5 + 0.5 * Math.Sin(x / 2)), p.Low, p.High);

    private static double Unbound((int, string, double Low, double High) p, double value) => 2 * Math.Asin(2 * Math.Log(value / p.Low) / Math.Log(p.High / p.Low) - 1);
}
