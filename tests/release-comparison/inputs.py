"""The input files of the comparison: the examples, and small generated tables, rasters and maps."""

import json
import math
import random
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

SEED = 1

# Small files whose form matters more than their numbers.
LITERAL_FILES = {
    "commas.csv": "Survey\n\nEasting;Northing;v\nm;m;ppm\n1,5;2;1.234,5\n3;4,25;7\n5;1;NA\n9;8;2,5\n4;4;3\nTotal;;9\n",
    "ambiguous.csv": "x;y;v\n1;2;1,234\n3;4;5\n5;1;7\n",
    "points.gslib": "title\n3\nx\ny\nv\n1 2 3.5\n4 1 -999\n7 7 -999\n2 9 1D1\n5 5 4\n",
    "bare.txt": "# remark\n1 2 3\n4 5 7\n8 1 2\n3 3 9\n",
    "degrees.csv": "lon,lat,v\n5.1,52.0,1\n5.2,52.1,2\n5.3,52.0,4\n",
    "suspect.csv": "x,y,v\n5.1,52.0,1\n5.2,52.1,2\n5.3,52.0,4\n",
    "faulty.csv": "a,b,v,w,w\n1,2,3,1,1\n4,5,<2,2,2\n7,1,4,3,3\n",
    "ragged.csv": "x,y,v\n1,2,3\n4,5,6\n2,2,2\n1,2,3,4\n",
    "vertices.txt": "0 0 5 5 9 4\n2 8 3 1\n1 1 8 2 9 9 4 9\n",
    "centered.csv": "x,y,azimuth,length,aperture\n"
    "10,10,30,12,1\n20,14,100,9,2\n14,20,60,20,1.5\n5,18,170,6,3\n22,5,10,14,2.2\n12,3,80,7,0.4\n",
    "crossings.csv": "x0,y0,x1,y1,hit\n5,5,5,6,1\n9,5,9,6,1\n12,10,12,15,0\n",
    "covered.csv": "x,y,hit\n5,5,1\n6,5,1\n15,15,0\n",
    "known.csv": "x0,y0,x1,y1\n1,1,18,9\n3,15,9,4\n",
    "given.csv": "zinc\n150\n400\n1200\n5000\n",
}


def write_table(path: Path, header: str, rows: Iterable[Sequence[float]]) -> None:
    lines = [",".join(f"{number:.8g}" for number in row) for row in rows]
    path.write_text("\n".join([header, *lines]) + "\n")


def surface(x: float, y: float) -> float:
    return math.sin(x / 13) + math.cos(y / 9) + math.sin((x + y) / 21)


def elevation(x: float, y: float) -> float:
    return 10 + x / 20 + math.sin(y / 15)


def write_survey(path: Path, count: int, generator: random.Random) -> None:
    """Samples on 100 by 100, with a Gaussian, a skewed, a counted and a censored value, and a covariate."""
    rows = []
    for _ in range(count):
        x = generator.uniform(0, 100)
        y = generator.uniform(0, 100)
        value = surface(x, y) + generator.gauss(0, 0.3)
        skewed = math.exp(value / 2)
        rows.append((x, y, value, skewed, round(3 * skewed), max(skewed, 0.7), elevation(x, y)))
    write_table(path, "x,y,v,skewed,count,censored,elev", rows)


def write_raster(path: Path, with_hole: bool) -> None:
    """The covariate in cells of 5, as an ESRI ASCII grid."""
    lines = ["ncols 20", "nrows 20", "xllcorner 0", "yllcorner 0", "cellsize 5", "NODATA_value -9999"]
    for row in reversed(range(20)):
        values = [elevation(5 * column + 2.5, 5 * row + 2.5) for column in range(20)]
        if with_hole and row > 15:
            values[:4] = [-9999] * 4
        lines.append(" ".join(f"{value:.5f}" for value in values))
    path.write_text("\n".join(lines) + "\n")


def write_features(path: Path, kind: str, shapes: Sequence[object]) -> None:
    features = [
        {
            "type": "Feature",
            "properties": {"v": index * index % 7 + 0.5},
            "geometry": {"type": kind, "coordinates": shape},
        }
        for index, shape in enumerate(shapes)
    ]
    system = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::28992"}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": system, "features": features}))


def write_inputs(folder: Path, examples: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for example in examples.glob("*.csv"):
        shutil.copy(example, folder)
    for name, text in LITERAL_FILES.items():
        (folder / name).write_text(text)

    generator = random.Random(SEED)
    for name, count in (("few.csv", 25), ("survey.csv", 120), ("more.csv", 320), ("many.csv", 4500)):
        write_survey(folder / name, count, generator)
    write_raster(folder / "elev.asc", with_hole=False)
    write_raster(folder / "holed.asc", with_hole=True)

    def place() -> list[float]:
        return [generator.uniform(0, 100), generator.uniform(0, 100)]

    holes = [place() for _ in range(20)]
    cores = [(x, y, z, surface(x, y + 4 * z) + generator.gauss(0, 0.1)) for x, y in holes for z in range(10)]
    write_table(folder / "holes.csv", "x,y,z,v", cores)
    write_table(folder / "line.csv", "x,v", [(x, surface(x, 0) + generator.gauss(0, 0.1)) for x in range(0, 200, 3)])
    write_table(folder / "twice.csv", "x,y,v", [(x, y, generator.gauss(0, 1)) for x, y in holes + holes[:5]])

    write_features(folder / "points.geojson", "Point", [place() for _ in range(12)])
    write_features(folder / "lines.geojson", "LineString", [[place(), place(), place()] for _ in range(15)])
    outline = [[5, 5], [95, 10], [90, 90], [50, 70], [10, 95], [5, 5]]
    hole = [[30, 30], [45, 30], [40, 45], [30, 30]]
    write_features(folder / "area.geojson", "Polygon", [[outline, hole]])
    return folder
