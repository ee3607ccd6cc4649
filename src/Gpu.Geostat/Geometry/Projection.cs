using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>
/// The way from degrees to the metres that all computing is done in. A user's locations stay in degrees; each gets a
/// twin in metres with the same nodes in the same order, so results need no way back.
/// </summary>
internal abstract class Projection
{
    /// <summary>
    /// Up to this distortion a grid in degrees stays a grid in metres, which is some hundred times faster to simulate.
    /// </summary>
    private const double MostForCylinder = 0.005;

    /// <summary>Beyond this the globe serves, unless directions or depths need a plane.</summary>
    private const double MostForPlane = 0.01;

    private const double MostWithoutWarning = 0.02;

    /// <summary>
    /// A quarter turn from its center, the azimuthal projection folds over. This distortion is at 80°.
    /// </summary>
    private const double MostAtAll = 0.42;

    /// <summary>A grid's distortion is judged on this many nodes along each side.</summary>
    private const int ProbesPerSide = 9;

    /// <summary>Whether longitude and latitude are smooth where it is used, as they are not at a pole.</summary>
    public abstract bool KeepsOffPoles { get; }

    public bool IsSphere => this is Globe;

    private protected abstract string Description { get; }

    /// <summary>The projection for some locations; null if they are not in degrees.</summary>
    /// <param name="locations">The samples, or the targets if there are none.</param>
    /// <param name="needsDirections">Whether azimuths are used, which the globe does not have.</param>
    /// <param name="notes">Takes what was chosen, and its distortion.</param>
    public static Projection? For(Locations locations, bool needsDirections, NoteList notes)
    {
        if (locations.Surface == Surface.Plane)
            return null;
        Projection chosen = locations.Surface == Surface.Sphere ? new Globe() : Fitting(locations, needsDirections);
        if (chosen.IsSphere && needsDirections)
        {
            throw new InvalidInputException(
                "Anisotropy, directions and blocks have no meaning on the whole sphere, where north turns from place to place. "
                    + "Drop them, or use a local projection."
            );
        }
        chosen.Report(locations, notes);
        return chosen;
    }

    /// <summary>
    /// The twin of targets when there are no samples. Only the globe is the same for any window, so it comes first.
    /// </summary>
    public static Locations WithoutSamples(Locations targets, bool needsPlane, NoteList notes)
    {
        if (targets.Surface == Surface.Degrees && targets.Dimension == 2 && !needsPlane)
        {
            var globe = new Globe();
            notes.Inform(NoteKind.Units, $"Ranges are in metres, along {globe.Description}.");
            return globe.Apply(targets);
        }

        Projection? projection = For(targets, needsPlane, notes);
        if (projection is { IsSphere: false })
            notes.Inform(NoteKind.Units, $"That projection follows the targets, so other targets get another field.");
        return projection?.Apply(targets) ?? targets;
    }

    /// <summary>The samples in metres, through their own projection.</summary>
    public static SampleSet InMetres(SampleSet samples, bool needsDirections, NoteList notes) =>
        For(samples.Points, needsDirections, notes)?.Apply(samples) ?? samples;

    /// <summary>The twin of a computation's targets, under the projection of its samples if they have one.</summary>
    public static Locations TargetsInMetres(Locations targets, PointSet samples, NoteList notes)
    {
        samples.AsGiven.RequireSameUnit(targets, "the targets");
        if (samples.Projection is not { } projection)
            return targets;

        if (targets.Dimension != samples.AsGiven.Dimension)
            throw Sites.OtherDimension(samples.AsGiven, targets);
        targets.RequireDegrees();
        double distortion = projection.DistortionOver(targets);
        RequireUnfolded(distortion);
        if (distortion > Math.Max(MostWithoutWarning, projection.DistortionOver(samples.AsGiven)))
        {
            notes.Warn(
                NoteKind.Units,
                $"the targets reach far beyond the samples, whose projection distorts lengths there by up to {distortion:P0}.",
                UseSphere
            );
        }
        return projection.Apply(targets);
    }

    public SampleSet Apply(SampleSet samples) => samples.At((PointSet)Apply(samples.Points));

    public Locations Apply(Locations degrees)
    {
        Locations twin = degrees is PointSet points
            ? new PointSet(Apply(points.Cloud), DimensionFor(points))
            : TwinOf((Grid)degrees);
        return twin.AsTwinOf(degrees, this);
    }

    public PointCloud Apply(PointCloud degrees)
    {
        var metres = new PointCloud(new double[degrees.Count], new double[degrees.Count], new double[degrees.Count]);
        for (int i = 0; i < degrees.Count; i++)
        {
            Displacement place = Place(degrees.X[i], degrees.Y[i], degrees.Z[i]);
            metres.X[i] = place.X;
            metres.Y[i] = place.Y;
            metres.Z[i] = place.Z;
        }
        return metres;
    }

    public int DimensionFor(Locations degrees) => IsSphere ? 3 : degrees.Dimension;

    private static Remedy UseSphere => new(RemedyKind.UseSphere, "Surface.Sphere has no distortion.");

    private protected abstract Displacement Place(double longitude, double latitude, double height);

    /// <summary>The most by which a short length at a place is too long or too short, as a share.</summary>
    private protected abstract double DistortionAt(double longitude, double latitude);

    private protected virtual Locations TwinOf(Grid degrees) => new ProjectedGrid(degrees, this);

    private static Projection Fitting(Locations locations, bool needsDirections)
    {
        PointCloud probes = ProbesOf(locations);
        (double longitude, double latitude) = CenterOf(probes);
        var cylinder = new Cylinder(longitude, probes.Middle(axis: 1));
        if (cylinder.DistortionOver(locations) <= MostForCylinder)
            return cylinder;

        var plane = new AzimuthalPlane(longitude, latitude);
        double distortion = plane.DistortionOver(locations);
        if (distortion > MostForPlane && !needsDirections && locations.Dimension == 2)
            return new Globe();
        RequireUnfolded(distortion);
        return plane;
    }

    private static void RequireUnfolded(double distortion)
    {
        if (distortion > MostAtAll)
        {
            throw new InvalidInputException(
                "These degrees reach too far around the globe for a plane, which anisotropy, directions, blocks and depths need.",
                new Remedy(RemedyKind.UseSphere, "Without those, Surface.Sphere serves.")
            );
        }
    }

    /// <summary>
    /// The middle of the box around the places in space, which neither a cluster nor the date line moves.
    /// </summary>
    private static (double Longitude, double Latitude) CenterOf(PointCloud degrees)
    {
        PointCloud inSpace = new Globe().Apply(degrees);
        double x = inSpace.Middle(0);
        double y = inSpace.Middle(1);
        double z = inSpace.Middle(2);

        // Six decimals are a decimeter, and leave out the last bits, which differ between systems.
        static double Angle(double rise, double run) => Math.Round(180 * double.Atan2Pi(rise, run), digits: 6);
        return (Angle(y, x), Angle(z, double.Hypot(x, y)));
    }

    private static PointCloud ProbesOf(Locations locations)
    {
        if (locations is PointSet points)
            return points.Cloud;

        LatticeAxis Across(int axis)
        {
            (double low, double high) = locations.Extent(axis);
            return new LatticeAxis(low, (high - low) / (ProbesPerSide - 1), First: 0, ProbesPerSide);
        }
        return new Lattice(Across(0), Across(1), new LatticeAxis(0, 1, 0, 1)).ToPoints();
    }

    private double DistortionOver(Locations locations)
    {
        PointCloud probes = ProbesOf(locations);
        return Enumerable.Range(0, probes.Count).Max(probe => DistortionAt(probes.X[probe], probes.Y[probe]));
    }

    private void Report(Locations locations, NoteList notes)
    {
        if (IsSphere)
        {
            string reason = locations.Surface == Surface.Sphere ? "" : " No plane would keep them within 1 %.";
            notes.Inform(NoteKind.Units, $"Ranges and lags are in metres, along {Description}.{reason}");
            return;
        }

        double distortion = DistortionOver(locations);
        string heights = locations.Dimension == 3 ? " The third coordinate is taken to be in metres." : "";
        string statement = Invariant(
            $"and lags are in metres, in {Description}. Its distortion of lengths is at most {100 * distortion:0.0##} %.{heights}"
        );
        if (distortion > MostWithoutWarning)
            notes.Warn(NoteKind.Units, $"ranges {statement}", UseSphere);
        else
            notes.Inform(NoteKind.Units, $"Ranges {statement}");
    }

    /// <summary>
    /// Longitude and latitude, each times its length at the center. Only the scale from west to east changes much.
    /// </summary>
    private sealed class Cylinder(double centerLongitude, double centerLatitude) : Projection
    {
        private readonly double _east = Earth.EastPerDegree(centerLatitude);
        private readonly double _north = Earth.NorthPerDegree(centerLatitude);

        public override bool KeepsOffPoles => true;

        private protected override string Description =>
            Invariant($"an equirectangular projection about ({centerLongitude:F3}, {centerLatitude:F3})");

        private protected override Displacement Place(double longitude, double latitude, double height)
        {
            double eastward = Earth.Near(longitude, centerLongitude) - centerLongitude;
            return new Displacement(_east * eastward, _north * (latitude - centerLatitude), height);
        }

        // A parallel is no straight line. Between a place and its mirror image in the central meridian, Δλ apart, it
        // turns by θ = Δλ sin φ, and the chord is shorter than it by θ² / 24 = (θ / 2)² / 6.
        private protected override double DistortionAt(double longitude, double latitude)
        {
            double ofScale = Math.Abs(_east / Earth.EastPerDegree(latitude) - 1);
            double halfTurn =
                double.DegreesToRadians(Earth.Near(longitude, centerLongitude) - centerLongitude)
                * Degrees.Sin(latitude);
            double ofBend = halfTurn * halfTurn / 6;
            return double.IsFinite(ofScale) ? ofScale + ofBend : double.MaxValue;
        }

        private protected override Locations TwinOf(Grid degrees)
        {
            // A grid that reaches the far meridian would not wrap around as its points do.
            (double west, double east) = degrees.Extent(axis: 0);
            if (Earth.Near(west, centerLongitude) + (east - west) > centerLongitude + Earth.FullTurn / 2)
                return base.TwinOf(degrees);

            Displacement origin = Place(degrees.Origin[0], degrees.Origin[1], degrees.Origin.ElementAtOrDefault(2));
            double[] cell = [.. degrees.Cell];
            cell[0] *= _east;
            cell[1] *= _north;
            return new Grid(degrees.Shape, cell, Arrays.From(degrees.Dimension, axis => origin[axis]));
        }
    }

    /// <summary>
    /// The azimuthal equidistant projection: the place as seen on the plane that touches the center, stretched by c /
    /// sin c for its angle c from the center. That factor is also its distortion, which is across the radius.
    /// </summary>
    private sealed class AzimuthalPlane(double centerLongitude, double centerLatitude) : Projection
    {
        /// <summary>Nearer to a pole than this, in degrees, a regional survey may lie all around it.</summary>
        private const double PolarLatitude = 75;

        private readonly Displacement _center = Earth.OnEllipsoid(centerLongitude, centerLatitude);
        private readonly Displacement _up = Earth.Up(centerLongitude, centerLatitude);
        private readonly Displacement _east = Earth.Up(centerLongitude + 90, latitude: 0);
        private readonly Displacement _north = Earth.Up(centerLongitude, centerLatitude + 90);

        public override bool KeepsOffPoles => Math.Abs(centerLatitude) < PolarLatitude;

        private protected override string Description =>
            Invariant($"an azimuthal equidistant projection about ({centerLongitude:F3}, {centerLatitude:F3})");

        private protected override Displacement Place(double longitude, double latitude, double height)
        {
            Displacement place = Earth.OnEllipsoid(longitude, latitude);
            var fromCenter = new Displacement(place.X - _center.X, place.Y - _center.Y, place.Z - _center.Z);
            double stretch = 1 + DistortionAt(longitude, latitude);
            return new Displacement(stretch * fromCenter.Dot(_east), stretch * fromCenter.Dot(_north), height);
        }

        private protected override double DistortionAt(double longitude, double latitude)
        {
            Displacement up = Earth.Up(longitude, latitude);
            double sine = double.Hypot(up.Dot(_east), up.Dot(_north));
            double angle = Math.Atan2(sine, up.Dot(_up));
            return angle == 0 ? 0 : angle / sine - 1;
        }
    }

    /// <summary>
    /// Places in space. A model that is valid in three dimensions is valid for the chords between them.
    /// </summary>
    private sealed class Globe : Projection
    {
        public override bool KeepsOffPoles => false;

        private protected override string Description => "chords of a sphere of radius 6,371 km";

        private protected override Displacement Place(double longitude, double latitude, double height) =>
            Earth.Up(longitude, latitude).Times(Earth.MeanRadius);

        private protected override double DistortionAt(double longitude, double latitude) => 0;
    }

    /// <summary>A grid in degrees whose nodes are no lattice in metres. They are projected a tile at a time.</summary>
    private sealed class ProjectedGrid(Grid degrees, Projection projection)
        : Locations(projection.DimensionFor(degrees), degrees.Whole)
    {
        public override double Coordinate(long node, int axis)
        {
            double height = degrees.Dimension == 3 ? degrees.Coordinate(node, 2) : 0;
            return projection.Place(degrees.Coordinate(node, 0), degrees.Coordinate(node, 1), height)[axis];
        }

        internal override Nodes NodesOf(Tile tile) => projection.Apply(degrees.NodesOf(tile).ToPoints());

        /// <summary>Roughly, since only checks of orders of magnitude ask for it.</summary>
        internal override (double Low, double High) Extent(int axis) =>
            axis == 2 && !projection.IsSphere ? degrees.Extent(axis) : projection.Apply(ProbesOf(degrees)).Extent(axis);
    }
}
