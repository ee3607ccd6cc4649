# Attaches the archives and their checksums to the release of a tag such as v0.2.0.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  archives:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false

      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x

      - name: Check that the tag names the version
        run: test "v$(dotnet msbuild src/Gpu.Geostat.Cli -getProperty:Version)" = "$GITHUB_REF_NAME"

      - name: Make the archives
        run: bash .ci/archives

      - name: Make a report with the one for Linux
        run: |
          tar -xzf artifacts/archives/geostat-*-linux-x64.tar.gz --strip-components 1 -C "$RUNNER_TEMP"
          "$RUNNER_TEMP/geostat" report --data examples/meuse.csv --value zinc --out "$RUNNER_TEMP/report.html"

      - name: Attach them
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh release view "$GITHUB_REF_NAME" >/dev/null 2>&1 ||
            gh release create "$GITHUB_REF_NAME" --verify-tag --title "geostat $GITHUB_REF_NAME" --notes-file docs/upgrading.md
          gh release upload "$GITHUB_REF_NAME" artifacts/archives/* --clobber
