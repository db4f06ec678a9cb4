"""The tier in double-doubles: a proven cover of all parameter pairs within tol."""
