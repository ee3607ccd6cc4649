"""Has GDAL write a raster in many forms, and prints their names.

Beside each NAME lies NAME.right, with GDAL's own reading as float64: the columns and rows, the south-western center, the
two sides of a cell, and then the values from the south-west, with NaN for no data.
"""

import itertools
import pathlib
from typing import Callable, Optional, Sequence

import numpy
from osgeo import gdal, gdal_array

gdal.UseExceptions()

# Neither side is a multiple of a tile's, and LZW's table fills several times in a strip.
WIDTH, HEIGHT = 75, 53
NORTH_UP = (500000.0, 10.0, 0.0, 5700000.0, 0.0, -4.0)
TYPES = ["uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "float32", "float64"]
TILED = ["TILED=YES", "BLOCKXSIZE=32", "BLOCKYSIZE=16"]
RANDOM = numpy.random.default_rng(1)
HOLE = numpy.s_[16:48, 0:40]

Change = Callable[[gdal.Dataset], object]


def cells(kind: str, limit: Optional[int] = None) -> numpy.ndarray:
    """Values over the whole range of a type, with a level patch that packs well."""
    if kind.startswith("float"):
        values = RANDOM.normal(100, 200, (HEIGHT, WIDTH)).astype(kind)
    else:
        ends = numpy.iinfo(kind)
        values = RANDOM.integers(ends.min, limit or ends.max, (HEIGHT, WIDTH), dtype=kind, endpoint=True)
    values[5:12, 10:70] = values[0, 0]
    return values


def record_reading(name: str) -> None:
    dataset = gdal.Open(name)
    band = dataset.GetRasterBand(1)
    values = band.ReadAsArray().astype("float64") * (band.GetScale() or 1) + (band.GetOffset() or 0)
    values[band.GetMaskBand().ReadAsArray() == 0] = numpy.nan

    west, dx, _, north, _, dy = dataset.GetGeoTransform()
    x = west + dx * (numpy.arange(dataset.RasterXSize) + 0.5)
    y = north + dy * (numpy.arange(dataset.RasterYSize) + 0.5)
    ordered = values[numpy.argsort(y)][:, numpy.argsort(x)]
    header = [x.size, y.size, x.min(), y.min(), abs(dx), abs(dy)]
    numpy.concatenate([header, ordered.ravel()]).astype("<f8").tofile(name + ".right")
    print(name)


def write(
    name: str,
    bands: Sequence[numpy.ndarray],
    options: Sequence[str] = (),
    change: Optional[Change] = None,
    afterward: Optional[Change] = None,
    driver: str = "GTiff",
) -> None:
    """A change is made before the file is written. What is changed afterward, read-only, goes into side files."""
    source = gdal.GetDriverByName("MEM").Create("", WIDTH, HEIGHT, len(bands), gdal_array.NumericTypeCodeToGDALTypeCode(bands[0].dtype))
    source.SetGeoTransform(NORTH_UP)
    source.SetProjection("EPSG:32631")
    for number, values in enumerate(bands, start=1):
        source.GetRasterBand(number).WriteArray(values)
    if change:
        change(source)
    gdal.GetDriverByName(driver).CreateCopy(name, source, options=list(options))
    if afterward:
        afterward(gdal.Open(name))
    record_reading(name)


def with_code(code: float) -> Change:
    def change(dataset: gdal.Dataset) -> None:
        band = dataset.GetRasterBand(1)
        values = band.ReadAsArray()
        values[HOLE] = code
        band.WriteArray(values)
        band.SetNoDataValue(code)

    return change


def scale(dataset: gdal.Dataset) -> None:
    dataset.GetRasterBand(1).SetScale(0.01)
    dataset.GetRasterBand(1).SetOffset(-273.15)


def mask(dataset: gdal.Dataset) -> None:
    dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
    dataset.GetRasterBand(1).GetMaskBand().WriteArray(opacity("uint8"))


def opacity(kind: str) -> numpy.ndarray:
    values = numpy.full((HEIGHT, WIDTH), 255, kind)
    values[HOLE] = 0
    return values


def every(*changes: Change) -> Change:
    return lambda dataset: [change(dataset) for change in changes]


def placed(*transform: float) -> Change:
    return lambda dataset: dataset.SetGeoTransform(transform)


def as_points(dataset: gdal.Dataset) -> None:
    dataset.SetMetadataItem("AREA_OR_POINT", "Point")


def reverses_bytes(options: Sequence[str]) -> bool:
    """Some versions of libtiff write this form wrongly. Values that are reversed beforehand then come out right."""
    probe = gdal_array.OpenArray(numpy.ones((1, 1), "float32"))
    gdal.GetDriverByName("GTiff").CreateCopy("probe.tif", probe, options=list(options))
    return gdal.Open("probe.tif").ReadAsArray()[0, 0] != 1


def write_reversed() -> None:
    """Files with that fault, whatever the version. They have no right reading."""
    options = ["COMPRESS=LZW", "PREDICTOR=3", "ENDIANNESS=BIG"]
    for kind, digits in itertools.product(["float32", "float64"], [0, 9]):
        values = cells(kind).round(digits)
        source = gdal_array.OpenArray(values if reverses_bytes(options) else values.byteswap())
        source.SetGeoTransform(NORTH_UP)
        gdal.GetDriverByName("GTiff").CreateCopy(f"reversed-{kind}-{digits}.tif", source, options=options)


def write_codecs() -> None:
    schemes = [("NONE", 1), ("PACKBITS", 1), *itertools.product(["LZW", "DEFLATE", "ZSTD"], [1, 2, 3])]
    layouts = {"strips": [], "tiles": TILED, "bands": ["INTERLEAVE=PIXEL"], "planes": ["INTERLEAVE=BAND", "BIGTIFF=YES", *TILED]}
    for kind, (codec, predictor), order, layout in itertools.product(TYPES, schemes, ["LITTLE", "BIG"], layouts):
        if predictor == 3 and not kind.startswith("float"):
            continue
        options = [f"COMPRESS={codec}", f"ENDIANNESS={order}", *layouts[layout], *([f"PREDICTOR={predictor}"] if predictor > 1 else [])]
        count = 3 if layout in ("bands", "planes") else 1
        bands = [cells(kind) for _ in range(count)]
        if predictor == 3 and order == "BIG" and reverses_bytes(options):
            bands = [values.byteswap() for values in bands]
        write(f"{kind}-{codec}{predictor}-{order}-{layout}.tif", bands, options)

    write("one-strip.tif", [cells("float64")], ["COMPRESS=LZW", f"BLOCKYSIZE={HEIGHT}"])
    write("jpeg.tif", [cells("uint8")], ["COMPRESS=JPEG", *TILED])
    write("fax.tif", [cells("uint8", 1)], ["COMPRESS=CCITTFAX4", "NBITS=1"])
    write("half.tif", [cells("float32")], ["NBITS=16", "COMPRESS=DEFLATE", "PREDICTOR=3"])
    write("cloud.tif", [cells("float32")], ["PREDICTOR=YES", "OVERVIEW_COUNT=2"], with_code(-9999), driver="COG")
    for (kind, bits), order in itertools.product([("uint8", 1), ("uint8", 4), ("uint16", 12), ("uint32", 19)], ["LITTLE", "BIG"]):
        write(f"bits{bits}-{order}.tif", [cells(kind, 2**bits - 1) for _ in range(2)], [f"NBITS={bits}", f"ENDIANNESS={order}"])


def write_meanings() -> None:
    for kind in TYPES:
        ends = numpy.finfo(kind) if kind.startswith("float") else numpy.iinfo(kind)
        codes = [float(ends.min), -9999.9, numpy.nan] if kind.startswith("float") else [int(ends.min), int(ends.max)]
        for number, code in enumerate(codes):
            write(f"{kind}-code{number}.tif", [cells(kind)], [], with_code(code))
            write(f"{kind}-sparse{number}.tif", [cells(kind)], ["SPARSE_OK=YES", *TILED], every(with_code(code), scale))

    level = cells("int16")
    level[HOLE] = 0
    write("sparse-zeros.tif", [level], ["SPARSE_OK=YES", *TILED], scale)
    write("heights.tif", [cells("int16")], [], every(lambda dataset: dataset.SetProjection("EPSG:32631+5773"), scale))
    for kind, interleave in itertools.product(["uint8", "uint16"], ["PIXEL", "BAND"]):
        write(f"alpha-{kind}-{interleave}.tif", [cells(kind), opacity(kind)], ["ALPHA=YES", f"INTERLEAVE={interleave}"])
    write("rgba.tif", [cells("uint8"), cells("uint8"), cells("uint8"), opacity("uint8")], ["PHOTOMETRIC=RGB", "ALPHA=YES"])
    for inside in ["YES", "NO"]:
        gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", inside)
        write(f"mask-{inside}.tif", [cells("float32")], ["COMPRESS=ZSTD", *TILED], mask)
        write(f"mask-south-up-{inside}.tif", [cells("float32")], [], every(mask, placed(1000, 10, 0, 5000, 0, 4)))
    write("cloud-mask.tif", [cells("float32")], ["OVERVIEW_COUNT=2"], mask, driver="COG")


def write_placements() -> None:
    for dx, dy, registration in itertools.product([10, -10], [4, -4], ["area", "point"]):
        changes = [placed(1000, dx, 0, 5000, 0, dy), *([as_points] if registration == "point" else [])]
        write(f"placed{dx:+}{dy:+}-{registration}.tif", [cells("int16")], [], every(*changes))


def write_side_files() -> None:
    write("baseline.tif", [cells("int16")], ["PROFILE=BASELINE"], every(with_code(-5), scale))
    write("geotiff-profile.tif", [cells("int16")], ["PROFILE=GeoTIFF"], every(with_code(-5), scale))
    write("world.tif", [cells("int16")], ["PROFILE=BASELINE", "TFW=YES"])
    pathlib.Path("world.tif.aux.xml").unlink()
    record_reading("world.tif")
    write("moved.tif", [cells("int16")], afterward=placed(70, 2, 0, 9000, 0, -2))
    write("recoded.tif", [cells("uint8")], [], with_code(7), lambda dataset: dataset.GetRasterBand(1).SetNoDataValue(9))
    write("rescaled.tif", [cells("int16")], afterward=scale)
    write("scaled-twice.tif", [cells("int16")], [], scale, lambda dataset: dataset.GetRasterBand(1).SetScale(3))
    write("statistics.tif", [cells("int16")], [], every(with_code(-5), scale), lambda dataset: dataset.GetRasterBand(1).ComputeStatistics(False))

    # Whole numbers, since GDAL reads other text as float32.
    for name, change in {"code": with_code(-32768), "scaled": every(with_code(-5), scale), "mask": mask}.items():
        write(f"{name}.asc", [cells("int16") // 8], [], change, driver="AAIGrid")


write_codecs()
write_reversed()
write_meanings()
write_placements()
write_side_files()
