"""Reading the files and numbers that people save and type."""

__all__: list[str] = []
