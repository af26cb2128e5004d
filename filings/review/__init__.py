"""The reviewer's desk, comparisons, comments and mail."""
