# Nothing here is visible from Python: see box_tree.pxd.
