"""A filing's reinsurance tower: keeping, editing, drawing and trying out changes."""
