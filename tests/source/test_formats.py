"""Which formats a site, an included file and a layout may have."""

import pytest

from tests.support import marked

DEVICES = "devices: {paging: {type: page-center, erase: none}}\n"


@pytest.mark.parametrize("number", [1, 2])
def test_a_site_with_nothing_to_upgrade_gets_no_note(folder, number):
    found = folder.compile(f"format: {number}\n{DEVICES}").diagnostics
    assert "earlier-format" not in [finding.rule for finding in found]


@pytest.mark.parametrize(("site", "included"), [(1, 2), (2, 1)])
def test_the_sites_format_applies_to_an_included_file(folder, site, included):
    folder.write("more.yaml", f"format: {included}\n{DEVICES}")
    text = f"format: {site}\ninclude: more.yaml\n"
    finding = folder.only_finding(text)
    assert (finding.rule, marked(finding)) == ("mixed-formats", str(included))
    assert folder.compile(text).devices["paging"].scope.site_format == site


def test_a_layout_has_no_format_2(folder):
    folder.write("layout.yaml", "format: 2\n")
    text = "format: 2\ndevices: {base: {type: mrs3000, layout: layout.yaml}}"
    assert "later-format" in folder.rules(text)
