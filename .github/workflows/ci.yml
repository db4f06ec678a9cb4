name: ci

on:
  push:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # .ci/run installs the Debian packages that some tests need only when it is root, as it is in a container.
    # This image also has C and C++ compilers, and the shared libpython that the embedding example links.
    container: python:3.11-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - run: .ci/run
