"""Writes the files of this folder, with openpyxl, xlwt and pandas, so that the tests read what other programs write."""
from datetime import datetime, time

import openpyxl
import pandas
import xlwt

HEADER = ["region", "visit", "paid", "amount", "note"]
ROWS = [
    ["north", datetime(2024, 3, 9), True, 12.5, "007"],
    [None, datetime(2024, 12, 31, 23, 30), False, "#DIV/0!", "late"],
    ["south", None, None, 0.1, None],
]

book = openpyxl.Workbook()
book.active.title = "Cover"
book.active.append(["Made-up visits"])
hidden = book.create_sheet("Hidden")
hidden.sheet_state = "hidden"
hidden.append(["h1", "h2"])
hidden.append([1, 2])
visits = book.create_sheet("Visits")
visits.append([None, "Visits of 2024"])
visits.merge_cells("B1:F1")
visits.append([])
for row in [HEADER, *ROWS]:
    visits.append([None, *row])
visits.merge_cells("B4:B5")
visits["K30"].number_format = "0.00"
times = book.create_sheet("Times")
for row in [["start", "share"], [time(8, 30), 0.25], [time(17, 0), 0.5]]:
    times.append(row)
times["B2"].number_format = "0%"
book.save("visits.xlsx")

old = xlwt.Workbook()
sheet = old.add_sheet("Visits")
dated = xlwt.easyxf(num_format_str="yyyy-mm-dd")
for i, row in enumerate([["visit", "Größe", "paid"], [datetime(2024, 3, 9), 1.5, True], [datetime(1999, 1, 2), 2, False]]):
    for j, value in enumerate(row):
        sheet.write(i, j, value, dated if isinstance(value, datetime) else xlwt.Style.default_style)
old.save("visits.xls")

frame = pandas.DataFrame({"city": ["Münchberg", "Münster", "Münster"], "paid": [True, False, True]}, index=[7, 3, 5])
frame.to_parquet("plain.parquet")
frame.to_parquet("encoded.parquet", data_page_version="2.0", use_dictionary=False, column_encoding={"city": "DELTA_BYTE_ARRAY"})
