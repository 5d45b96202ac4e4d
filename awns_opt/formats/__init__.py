"""Files in and out: tables, JSON, Spliddit and mapof."""

from awns_opt.formats.reading import read_instance
from awns_opt.formats.writing import write_instance

__all__ = ["read_instance", "write_instance"]
