"""Build with: python setup.py build_ext --inplace"""

from setuptools import Extension, setup

import bezimp

setup(ext_modules=[Extension("side", ["side.c"], include_dirs=[bezimp.get_include()])])
