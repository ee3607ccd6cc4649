"""Writes epsg.tsv.gz beside this script, from the EPSG dataset that GDAL carries. It needs GDAL's Python bindings.

A line has a code, Esri's names of the system and of its datum, and the well-known text, separated by tabs.
"""

import gzip
import pathlib
import re
from typing import Callable

from osgeo import gdal, osr


def text_or_nothing(export: Callable[[], str]) -> str:
    try:
        return export()
    except RuntimeError:
        return ""


def first_name(keywords: str, wkt: str) -> str:
    match = re.search(rf'\b(?:{keywords})\["([^"]*)"', wkt)
    return match[1] if match else ""


def line_of(code: int) -> str:
    system = osr.SpatialReference()
    system.ImportFromEPSG(code)
    if system.IsVertical() and not system.IsCompound():
        return ""

    # Version 1 of the text is what most programs read. It has no three-dimensional systems, and lacks a few methods.
    if not system.IsCompound():
        system.DemoteTo2D()
    wkt = text_or_nothing(lambda: system.ExportToWkt(["FORMAT=WKT1"])) or system.ExportToWkt(["FORMAT=WKT2_2019"])
    esri = "" if system.IsCompound() else text_or_nothing(lambda: system.ExportToWkt(["FORMAT=WKT1_ESRI"]))
    return "\t".join([str(code), first_name("PROJCS|GEOGCS", esri), first_name("DATUM", esri), wkt]) + "\n"


def main() -> None:
    osr.UseExceptions()
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")

    # A name is looked up from the top, so systems in use come before deprecated ones, and 2-D ones before 3-D.
    entries = list(osr.GetCRSInfoListFromDatabase("EPSG"))
    entries.sort(key=lambda entry: (entry.deprecated, entry.type == osr.OSR_CRS_TYPE_GEOGRAPHIC_3D, int(entry.code)))
    codes = dict.fromkeys(int(entry.code) for entry in entries)
    table = "\n" + "".join(line_of(code) for code in codes)
    pathlib.Path(__file__).with_name("epsg.tsv.gz").write_bytes(gzip.compress(table.encode(), mtime=0))


main()
