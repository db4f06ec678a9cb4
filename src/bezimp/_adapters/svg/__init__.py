"""SVG path data and the shapes of svgelements. Whole documents are read in `io/_svg`."""
