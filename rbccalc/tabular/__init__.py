"""Tables and values, read as spreadsheets write them and people enter them."""

__all__: list[str] = []
