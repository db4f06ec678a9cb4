"""Other libraries' objects, NURBS and SVG path data, as plain control points and weights."""
