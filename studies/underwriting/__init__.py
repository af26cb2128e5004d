"""The site's three studies of premium and reserve risk factors: calibration, capping, impact."""
