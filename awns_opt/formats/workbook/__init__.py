"""A sheet of a workbook as a grid: .xlsx, strict or not, .ods or .xls.

read            opens a workbook of any kind, and gives its sheets
xlsx, ods, xls  gather what each kind of file says of its cells beside their values
archive         the zip file of an .xlsx or .ods, and its values, which the library calamine reads
worksheet       joins the values and what is said of them into a grid
number_formats  the percent sign, currency or minus that a format adds to a number
"""

from awns_opt.formats.workbook.read import parse_workbook

__all__ = ["parse_workbook"]
