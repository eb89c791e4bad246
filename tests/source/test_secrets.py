"""A secret's value reaches the device and nothing else."""

import re

import pytest

from tests.samples import WHOLE, changed

KEY, CODE, PASSWORD = "957", "86427", "hunter2secret"
SECRETS = {"KEY": KEY, "CODE": CODE, "PASSWORD": PASSWORD}


def site(key="!env KEY", code="!env CODE"):
    text = changed(WHOLE, "id: 32101", f"id: 32101\n    access_key: {key}")
    text = changed(text, "tone_system:", f"telephone:\n      access_code: {code}\n    tone_system:")
    return changed(text, "people-finder", "people-finder\n    password: !env PASSWORD")


def shows_a_secret(text):
    """Also look for the secret digit by digit, as the bytes and rows store it."""
    text = re.sub(r"[0-9a-f]{64}", "", text)
    spellings = [
        *SECRETS.values(),
        *(" ".join(f"0{digit}" for digit in secret) for secret in (KEY, CODE)),
    ]
    rows = re.search(r"(2 82 0[1-5]|48[9AB]H):? +0[0-9]", text)
    return bool(rows) or any(
        re.search(rf"(?<![\w.]){spelling}(?!\w)", text) for spelling in spellings
    )


@pytest.fixture
def secrets(monkeypatch):
    for name, value in SECRETS.items():
        monkeypatch.setenv(name, value)


def test_the_value_reaches_the_device(folder, secrets):
    built = folder.build(site())
    assert built["van.bin"][0x489:0x48C] == bytes([9, 5, 7])
    assert (
        "2 82 01 08\n2 82 02 06\n2 82 03 04\n2 82 04 02\n2 82 05 07\n"
        in built["base.lp.rows"].decode()
    )
    assert shows_a_secret(built["base.lp.rows"].decode())


@pytest.mark.parametrize(
    "text", [site(), site(KEY, CODE)], ids=["from the environment", "written out"]
)
def test_the_value_is_in_no_other_output(folder, secrets, text):
    built = folder.build(text)
    assert not any(PASSWORD.encode() in data for data in built.values())
    texts = [
        data.decode() for name, data in built.items() if name.endswith((".prt", ".json", ".db1"))
    ]
    folder.write("old.yaml", WHOLE)
    folder.write("other.bin", changed(built["van.bin"], bytes([9, 5, 7]), bytes([9, 5, 1])))
    commands = [
        *(f"check site.yaml --format {form}" for form in ("text", "json", "github")),
        *(
            f"diff old.yaml site.yaml --bytes --format {form}"
            for form in ("text", "json", "markdown")
        ),
        "diff site.yaml old.yaml --bytes",
        "diff site.yaml --device van --dump other.bin --bytes",
        "explain site.yaml van access_key",
        "explain site.yaml van 0x48A",
        "explain site.yaml base 2 82",
        "explain site.yaml paging password",
        "overview site.yaml --out page.html",
    ]
    for command in commands:
        result = folder.run(*command.split())
        assert result.code == 0, result.err
        texts.append(result.out + result.err)
    page = (folder.path / "page.html").read_text()
    texts.append(re.sub(r"<[^>]*>", " ", page))
    assert [text for text in texts if shows_a_secret(text)] == []


def test_a_report_names_the_variable(folder, secrets):
    assert "!env KEY" in folder.build(site())["van.prt"].decode()


def test_a_wrong_value_is_not_quoted(folder, secrets, monkeypatch):
    monkeypatch.setenv("KEY", PASSWORD)
    folder.write("site.yaml", site())
    result = folder.run("build", "site.yaml")
    assert "the value of KEY is not 3 digits" in result.err
    assert PASSWORD not in result.err


def test_only_a_build_needs_secrets(folder, monkeypatch):
    for name in SECRETS:
        monkeypatch.delenv(name, raising=False)
    folder.write("site.yaml", site())
    assert folder.run("check", "site.yaml", "--strict").code == 0
    assert folder.run("diff", "site.yaml", "site.yaml").out == "No changes.\n"
    result = folder.run("build", "site.yaml", "--out", "out")
    assert (result.code, result.err.count("[missing-secret]")) == (1, 2)
    assert not (folder.path / "out").exists()


def test_another_variable_is_a_change_to_burn(folder):
    folder.write("old.yaml", site())
    folder.write("new.yaml", site(key="!env NEW_KEY"))
    said = folder.run("diff", "old.yaml", "new.yaml").out
    assert "van: burn a new PROM" in said
    assert "access_key: !env KEY -> !env NEW_KEY" in said


def test_a_secret_that_is_not_set_is_not_compared_with_a_dump(folder, secrets, monkeypatch):
    folder.build(site())
    monkeypatch.delenv("KEY")
    result = folder.run("diff", "site.yaml", "--device", "van", "--dump", "out/van.bin")
    assert (result.out, "KEY is not set" in result.err) == ("No changes.\n", True)
