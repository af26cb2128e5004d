"""Files attached to the answers on PR002 and PR027INTA."""
