"""Results laid out as reports. Nothing here needs Django, so the commands use it too."""
