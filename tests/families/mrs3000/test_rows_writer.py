"""Writing a `.rows` file."""

from promsmith.families.mrs3000.dumps.rows_file import read_rows, write_rows
from promsmith.source.files import File


def test_calls_that_were_read_without_a_size_are_written_without_one():
    contents = read_rows(File("panel.rows", b"4 4 11001 1\n"))
    assert write_rows("panel", contents) == b"# panel\n# 4 FUNCTION ADDRESS FIELD\n4 4 11001 1\n"
