"""Premium and reserve risk factors: calibration on Schedule P, capping, and impact.

Import from the modules. Capping and impact need neither polars nor NumPy, so this loads nothing.
"""
