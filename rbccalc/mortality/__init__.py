"""The Life C-2 mortality model and factor worksheet."""
