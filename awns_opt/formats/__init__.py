"""Files in and out: tables, JSON, Spliddit and mapof.

reading, writing    a file is read into `Valuations`, and those become an `Instance`
parsing, joining    choose the format; join the values that people gave apart
open_points         what a file leaves open, with the options that settle it; `examining` gives it as data
options             the types of the reading options
case, new_case      tables with their options, as the web page saves them
source              a file's bytes and text
valuations, roster  what a file holds, and the choice of two agents from it
table, workbook     tables as people type them, and the sheets of workbooks
json_files, matrix  JSON, and the files of Spliddit and mapof
csv_output          CSV that a spreadsheet can open safely
template            the sheet to fill in
"""

from awns_opt.formats.examining import Reading, examine
from awns_opt.formats.open_points import Choice, OpenPoint
from awns_opt.formats.reading import read_instance
from awns_opt.formats.writing import write_instance

__all__ = ["Choice", "OpenPoint", "Reading", "examine", "read_instance", "write_instance"]
