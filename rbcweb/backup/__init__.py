"""A site's database and files as one archive, which either kind of database can take."""
