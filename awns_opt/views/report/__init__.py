"""The HTML report that shows both parties a settlement. `page.py` puts it together, and loads Jinja."""
