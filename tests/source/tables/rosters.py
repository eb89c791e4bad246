"""One roster in several forms, and the database that the People Finder's manual makes of it."""

import io

import openpyxl

HEADER = ["number", "name", "format", "function", "capcode"]
ROWS = [[2, "Ward 2", "pocsag512", "alpha", 29111], [3, "Porter", "pocsag1200", "numeric", 1924589]]
DATABASE = (
    b"DB1\rERASEDATABASE\rPAGER,2,ALPHA,29111,POC512,N,Y,0,0,0,\r"
    b"PAGER,3,NUMERIC,1924589,POC1200,N,Y,0,0,0,\rDONE\r"
)


def terminal(pagers="pagers.csv", more=""):
    return f"format: 1\ndevices:\n  paging:\n    type: people-finder\n    pagers: {pagers}\n{more}"


def as_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


CLEAN = as_csv([HEADER, *ROWS])


def workbook(edit=lambda sheet: None, **sheets):
    """The bytes of a workbook with these sheets. `edit` may change the last one."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    edit(sheet)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def pasted(site, finding, indent="    "):
    """The site with its last line replaced by the lines that a message offers."""
    lines = "".join(f"\n{indent}{line}" for line in finding.paste)
    return site.rstrip().rpartition("\n")[0] + lines
