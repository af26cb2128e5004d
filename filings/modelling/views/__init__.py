"""The pages of the import, the tower and its drafts."""
