"""Build with: python setup.py build_ext --inplace"""

from Cython.Build import cythonize
from setuptools import Extension, setup

import bezimp

setup(ext_modules=cythonize([Extension("crossings", ["crossings.pyx"], include_dirs=[bezimp.get_include()])]))
