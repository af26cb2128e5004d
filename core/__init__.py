"""What every app stands on: the event log, stored files, jobs, mail, PDFs and charts."""
