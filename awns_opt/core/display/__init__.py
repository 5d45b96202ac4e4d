"""What `str`, a notebook and `to_frame` show."""
