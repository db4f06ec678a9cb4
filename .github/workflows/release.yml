name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-15-intel, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python -m pip install cibuildwheel
      - run: python -m cibuildwheel --output-dir dist
      - uses: actions/upload-artifact@v7
        with:
          name: wheels-${{ matrix.os }}
          path: dist/*.whl

  windows-build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { python: "3.11", abi: cp311 }
          - { python: "3.12", abi: cp312 }
          - { python: "3.13", abi: cp313 }
          - { python: "3.14", abi: cp314 }
          - { python: "3.15", abi: cp315 }
          - { python: "3.14", abi: cp314t }
          - { python: "3.15", abi: cp315t }
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends git ca-certificates curl bzip2
      - uses: actions/checkout@v6
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: ci/windows.sh --build-only ${{ matrix.python }} ${{ matrix.abi }}
      - uses: actions/upload-artifact@v7
        with:
          name: wheels-windows-${{ matrix.abi }}
          path: wheelhouse/*.whl

  windows-test:
    needs: windows-build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { python: "3.11", abi: cp311 }
          - { python: "3.12", abi: cp312 }
          - { python: "3.13", abi: cp313 }
          - { python: "3.14", abi: cp314 }
          - { python: "3.15", abi: cp315 }
          - { python: "3.14t", abi: cp314t }
          - { python: "3.15t", abi: cp315t }
    runs-on: windows-latest
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/download-artifact@v8
        with:
          name: wheels-windows-${{ matrix.abi }}
          path: wheelhouse
      - run: python -m pip install wheelhouse/*.whl pytest hypothesis python-flint
      - run: |
          paths=$(python -c 'from bezimp._native.bindings.vector_paths import vector_paths; print(*vector_paths())')
          for path in ${paths%$'\r'}; do
            export BEZIMP_VECTOR_PATH=$path
            python -m doctest README.md
            python ci/core_tests.py -q
          done

  sdist:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - run: pipx run build --sdist
      - uses: actions/upload-artifact@v7
        with:
          name: sdist
          path: dist/*.tar.gz

  publish:
    if: startsWith(github.ref, 'refs/tags/')
    needs: [wheels, windows-test, sdist]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
