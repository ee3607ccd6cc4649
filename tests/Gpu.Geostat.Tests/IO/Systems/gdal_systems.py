"""Has GDAL word coordinate systems, for the tests to read.

dialects        for every EPSG system, a line with its code, whether it is geographic, and three texts of it
write           for each of some user-defined systems, a GeoTIFF and its .prj text; prints their stems
compare         for each stem, the results of geostat whose system GDAL does not find the same
"""

import sys

from osgeo import gdal, osr

gdal.UseExceptions()
osr.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")
gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")

ORIGIN = "+lat_0=41 +lon_0=7 +x_0=1000 +y_0=2000"
USER_DEFINED = {
    "tm": f"+proj=tmerc {ORIGIN} +k=0.9995 +datum=WGS84",
    "tm-feet": f"+proj=tmerc {ORIGIN} +k=0.9995 +datum=NAD83 +units=us-ft",
    "utm": "+proj=utm +zone=19 +south +ellps=intl +towgs84=-288,175,-376",
    "laea": f"+proj=laea {ORIGIN} +ellps=GRS80",
    "lcc": f"+proj=lcc {ORIGIN} +lat_1=33 +lat_2=45 +datum=NAD27",
    "lcc1": f"+proj=lcc {ORIGIN} +lat_1=41 +k_0=0.999 +ellps=clrk80ign",
    "albers": f"+proj=aea {ORIGIN} +lat_1=29.5 +lat_2=45.5 +datum=NAD83",
    "aeqd": f"+proj=aeqd {ORIGIN} +datum=WGS84 +units=km",
    "eqdc": f"+proj=eqdc {ORIGIN} +lat_1=30 +lat_2=50 +datum=WGS84",
    "stere": f"+proj=stere {ORIGIN} +k=0.99 +datum=WGS84",
    "sterea": f"+proj=sterea {ORIGIN} +k=0.9999 +ellps=bessel",
    "polar": "+proj=stere +lat_0=-90 +lat_ts=-70 +lon_0=20 +datum=WGS84",
    "pole": "+proj=stere +lat_0=90 +k=0.99 +lon_0=20 +datum=WGS84",
    "merc": "+proj=merc +lon_0=110 +k=0.997 +datum=WGS84",
    "merc2": "+proj=merc +lon_0=110 +lat_ts=20 +datum=WGS84",
    "omerc": "+proj=omerc +lat_0=41 +lonc=7 +alpha=30 +gamma=20 +k=0.9999 +x_0=10 +datum=WGS84",
    "omerc-a": "+proj=omerc +no_uoff +lat_0=41 +lonc=7 +alpha=30 +gamma=20 +k=0.9999 +datum=WGS84",
    "cassini": f"+proj=cass {ORIGIN} +ellps=bessel",
    "eqc": "+proj=eqc +lat_ts=30 +lon_0=7 +datum=WGS84",
    "ortho": f"+proj=ortho {ORIGIN} +datum=WGS84",
    "poly": f"+proj=poly {ORIGIN} +ellps=GRS67",
    "robin": "+proj=robin +lon_0=150 +datum=WGS84",
    "modis": "+proj=sinu +R=6371007.181",
    "cea": "+proj=cea +lat_ts=25 +lon_0=7 +datum=WGS84",
    "moll": "+proj=moll +lon_0=7 +datum=WGS84",
    "degrees": "+proj=longlat +a=3396190 +b=3376200",
}


def text_of(system: osr.SpatialReference, dialect: str) -> str:
    try:
        return system.ExportToWkt([f"FORMAT={dialect}"])
    except RuntimeError:
        return ""


def print_dialects() -> None:
    kinds = (osr.OSR_CRS_TYPE_PROJECTED, osr.OSR_CRS_TYPE_GEOGRAPHIC_2D, osr.OSR_CRS_TYPE_GEOGRAPHIC_3D, osr.OSR_CRS_TYPE_COMPOUND)
    codes = {int(entry.code) for entry in osr.GetCRSInfoListFromDatabase("EPSG") if entry.type in kinds and not entry.deprecated}
    for code in sorted(codes):
        system = osr.SpatialReference()
        system.ImportFromEPSG(code)
        print(code, system.IsGeographic(), *(text_of(system, dialect) for dialect in ("WKT1", "WKT1_ESRI", "WKT2_2019")), sep="\t")


def write_user_defined() -> None:
    for stem, definition in USER_DEFINED.items():
        system = osr.SpatialReference()
        system.ImportFromProj4(definition)
        raster = gdal.GetDriverByName("GTiff").Create(f"{stem}.tif", 3, 2)
        raster.SetGeoTransform((10, 1, 0, 20, 0, -1))
        raster.SetSpatialRef(system)
        with open(f"{stem}.wkt", "w") as file:
            file.write(text_of(system, "WKT2_2019"))
        print(stem)


def compare() -> None:
    for stem in USER_DEFINED:
        right = gdal.Open(f"{stem}.tif").GetSpatialRef().ExportToProj4()
        rasters = [f"{stem}-1.asc", f"{stem}-2.tif", f'ZARR:"{stem}-1.zarr":/value']
        found = {name: gdal.Open(name).GetSpatialRef() for name in rasters}
        for name in (f"{stem}-1.gpkg", f"{stem}-1.geojson"):
            vectors = gdal.OpenEx(name, gdal.OF_VECTOR)
            found[name] = vectors.GetLayer(0).GetSpatialRef().Clone()
        for name, system in found.items():
            if system is None or system.ExportToProj4() != right:
                print(name, "has", system and system.ExportToProj4(), "for", right)


if sys.argv[1] == "dialects":
    print_dialects()
elif sys.argv[1] == "write":
    write_user_defined()
else:
    compare()
