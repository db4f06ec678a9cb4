# Nothing here is visible from Python: see closed_form.pxd.
