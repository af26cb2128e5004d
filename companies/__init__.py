"""People, roles, companies, groups and states, and who may see what."""
