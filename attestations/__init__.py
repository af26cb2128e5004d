"""PR002, PR027INTA and own-model permissions, plugged into `filings`."""
