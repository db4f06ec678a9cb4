# Nothing here is visible from Python: see self_contact.pxd.
