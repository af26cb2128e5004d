"""One PR027INTA answer for the members of a group."""
