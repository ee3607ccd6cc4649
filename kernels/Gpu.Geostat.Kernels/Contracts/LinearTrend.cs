namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>Slope · (x − center) on a lattice, with a slope for each realization.</summary>
internal sealed record LinearTrend(Displacement Center, Displacement[] Slopes)
{
    /// <summary>
    /// A realization's term for each place along each axis. A node's value is the sum of its three.
    /// <code>| columns | rows | levels |</code>
    /// </summary>
    public float[] AlongAxes(int realization, Lattice lattice)
    {
        var terms = new float[lattice[0].Count + lattice[1].Count + lattice[2].Count];
        int next = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            LatticeAxis places = lattice[axis];
            for (int index = 0; index < places.Count; index++)
                terms[next++] = (float)(Slopes[realization][axis] * (places[index] - Center[axis]));
        }
        return terms;
    }
}
