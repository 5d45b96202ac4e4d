"""A sheet of a workbook as a grid: .xlsx, strict or not, .ods or .xls."""

from awns_opt.formats.workbook.read import parse_workbook

__all__ = ["parse_workbook"]
