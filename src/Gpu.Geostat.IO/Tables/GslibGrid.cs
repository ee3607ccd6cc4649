using System.Text.RegularExpressions;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// The grid of a GSLIB file whose rows have no coordinates: x runs fastest, and realizations follow each other. Three
/// kinds of header give one:
/// <code>
/// GSLIB, after the number of variables:   nx ny nz [xmn ymn zmn xsiz ysiz zsiz [nsim]]
/// SGeMS, in the title:                    name (NXxNYxNZ)
/// ours, in the title:                     nx xmn xsiz = ...; ny ymn ysiz = ...; nz zmn zsiz = ...; nsim = ...
/// </code>
/// </summary>
/// <param name="Nodes">The nodes of one realization.</param>
/// <param name="Variables">The number of the file's own columns.</param>
/// <param name="IsPlaced">Whether the header has an origin and a spacing.</param>
/// <param name="Realizations">Their number, if the header has it.</param>
internal sealed partial record GslibGrid(Grid Nodes, int Variables, bool IsPlaced, double? Realizations)
{
    /// <summary>Null if the header gives no grid.</summary>
    public static GslibGrid? Of(string title, string[] afterCount, int variables, string name)
    {
        double[] numbers = [.. afterCount.Select(word => Cell.Parse(word).Value).TakeWhile(double.IsFinite)];
        if (OurTitle().Match(title) is { Success: true } ours)
        {
            numbers =
            [
                .. NumbersOf(ours, "nodes"),
                .. NumbersOf(ours, "origin"),
                .. NumbersOf(ours, "cell"),
                .. NumbersOf(ours, "count"),
            ];
        }
        else if (numbers.Length < 3 && SgemsTitle().Match(title) is { Success: true } sgems)
        {
            numbers = NumbersOf(sgems, "nodes");
        }

        // Files of points sometimes give their number of rows as "n 1 1".
        bool isPlaced = numbers.Length >= 9;
        double[] shape = [.. numbers.Take(3)];
        bool isShape =
            shape.Length == 3 && shape.All(size => size is >= 1 and <= int.MaxValue && double.IsInteger(size));
        if (!isShape || (!isPlaced && shape.Count(size => size > 1) < 2))
            return null;

        try
        {
            Grid grid = isPlaced
                ? WithoutFlatAxes(shape, numbers[6..9], numbers[3..6])
                : WithoutFlatAxes(shape, [1, 1, 1], [0, 0, 0]);
            return new GslibGrid(grid, variables, isPlaced, numbers.Length > 9 ? numbers[9] : null);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"The header of {name} gives an impossible grid. {error.Message}", error);
        }
    }

    /// <summary>
    /// Formats with three axes write a map as one level, and a line as one row of unit width at y = 0.
    /// </summary>
    public static Grid WithoutFlatAxes(double[] shape, double[] cell, double[] origin)
    {
        bool isLine = shape[1] == 1 && cell[1] == 1 && origin[1] == 0;
        int flatDimension = isLine ? 1 : 2;
        int dimension = shape[2] > 1 ? 3 : flatDimension;
        return new Grid(Arrays.From(dimension, axis => (int)shape[axis]), cell[..dimension], origin[..dimension]);
    }

    /// <summary>Gives a table's rows the coordinates of their nodes.</summary>
    public void Place(Table table)
    {
        string shape = string.Join(" x ", Nodes.Shape);
        bool isWhole = table.RowCount > 0 && table.RowCount % Nodes.Count == 0;
        if (!isWhole || table.RowCount < Realizations * Nodes.Count)
        {
            string times = Realizations > 1 ? Invariant($" in each of {Realizations} realizations") : "";
            throw InvalidInputException.Because(
                $"{table.Name} has {table.RowCount} rows, but its header gives {shape} nodes{times}. Copy the "
                    + $"file again, or correct the header."
            );
        }

        table.Grid = this;
        table.AddAxes(Nodes, row => row % Nodes.Count);
        if (!IsPlaced)
        {
            table.NoteList.Warn(
                NoteKind.Units,
                $"{table.Name} gives {shape} nodes, but no origin or spacing, so they lie 1 apart from 0. "
                    + $"To place them, add nx ny nz xmn ymn zmn xsiz ysiz zsiz after the number of variables."
            );
        }
    }

    private static double[] NumbersOf(Match match, string group) =>
        [.. match.Groups[group].Captures.Select(number => Cell.Parse(number.Value).Value)];

    [GeneratedRegex(
        @"^geostat: (?:n[xyz] [xyz]mn [xyz]siz = (?<nodes>\S+) (?<origin>\S+) (?<cell>[^\s;]+); ){3}nsim = (?<count>[0-9]+)"
    )]
    private static partial Regex OurTitle();

    [GeneratedRegex(@"\((?<nodes>[0-9]+) ?x ?(?<nodes>[0-9]+) ?x ?(?<nodes>[0-9]+)\)")]
    private static partial Regex SgemsTitle();
}
