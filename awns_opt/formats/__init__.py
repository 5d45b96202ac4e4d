"""Files in and out: tables, JSON, Spliddit and mapof.

reading, writing    choose the format; a file is read into `Valuations`, and those become an `Instance`
options             the types of the reading options
source              a file's bytes and text
valuations, roster  what a file holds, and the choice of two agents from it
table, workbook     tables as people type them, and the sheets of workbooks
json_files, matrix  JSON, and the files of Spliddit and mapof
csv_output          CSV that a spreadsheet can open safely
template            the sheet to fill in
"""

from awns_opt.formats.reading import read_instance
from awns_opt.formats.writing import write_instance

__all__ = ["read_instance", "write_instance"]
