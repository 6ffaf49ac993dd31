"""The sheet for the drawings: the general note of wind design data, the cladding table, and the zones.

`contents` has its words and tables, and `views` its plan and elevations. `layout` arranges them as the plain
shapes of `drawing`, from which `svg` and `dxf` are written. The report is drawn from the same contents and views.
"""
