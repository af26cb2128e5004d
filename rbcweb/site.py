"""Starting Django from a command."""

import os


def start_django(demo: bool = False) -> None:
    """Load the real site's settings or the demo's. Child processes inherit the choice."""
    import django

    os.environ["RBC_DEMO"] = "1" if demo else "0"
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "rbcweb.settings")
    django.setup()
