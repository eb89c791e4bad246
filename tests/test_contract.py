"""The reference site, against the bytes, rows and records worked out from the manuals."""

import json

import pytest

from tests.support import shared_file


@pytest.fixture
def expected():
    return json.loads(shared_file("cases/contract/expected.json").read_text())


@pytest.fixture
def built(folder):
    return folder.build(site=shared_file("cases/contract"))


def test_bytes(built, expected):
    for name, stretches in expected["bytes"].items():
        for address, text in stretches.items():
            data = bytes.fromhex(text)
            assert built[name][int(address, 16) :][: len(data)] == data, (name, address)


def test_rows(built, expected):
    for name, tables in expected["rows"].items():
        wanted = {
            f"{table} {row:02d} {data}"
            for table, text in tables.items()
            for row, data in enumerate(text.split(), 1)
        }
        assert wanted | set(expected["lines"].get(name, ())) <= set(
            built[name].decode().splitlines()
        )


def test_records(built, expected):
    for name, records in expected["records"].items():
        assert built[name].decode() == "".join(f"{record}\r" for record in records)


def test_reports(built, expected):
    for name, texts in expected["text"].items():
        assert [text for text in texts if text not in built[name].decode()] == []


def test_its_expectations_are_proved(folder):
    assert "3 of 3 expected calls proved" in folder.run("check", shared_file("cases/contract")).out
