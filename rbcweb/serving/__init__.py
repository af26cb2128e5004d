"""The processes of a running site: the web server, the job workers and their supervisor."""
