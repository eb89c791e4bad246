import cProfile
import html
import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

from promsmith.review.render.overview import overview
from promsmith.site.api import site_for_review
from tests.samples import RADIO, WHOLE, changed, fleet
from tests.support import HOSPITAL, site_of


class Page(HTMLParser):
    def __init__(self, folder, site):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        assert folder.run("overview", site, "--out", "page.html").code == 0
        self.source = (folder.path / "page.html").read_text("utf-8")
        self.feed(self.source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.text += data

    @property
    def headline(self):
        """The first words after the site's name."""
        return re.search(r"</h1>(?:\s|<[^>]*>)*([^<]*)", self.source)[1]


def test_the_hospital_on_one_page_that_needs_no_other(folder):
    page = Page(folder, HOSPITAL)
    shown = [
        "Code blue",
        "ambulance-1 to ambulance-7",
        "466.0125 MHz",
        "669.9 Hz",
        "base/lp",
        "PAGER 101",
    ]
    assert [text for text in shown if text not in page.text] == []
    assert all(link.startswith("#") for link in page.links)
    assert not {"script", "link", "img"} & set(page.tags)
    assert "details" not in page.tags  # a closed one is left out of a print


def test_a_name_stays_text(folder):
    name = "</title><script>alert(1)</script>"
    text = (
        changed(WHOLE, "Code blue", f"'{name}'").replace("Porter", f"'{name}'")
        + f"name: '{name}'\n"
    )
    page = Page(folder, folder.write("site.yaml", text))
    assert "script" not in page.tags
    assert name in page.text


def test_a_fleet_is_drawn_once(folder):
    small = Page(folder, folder.write("site.yaml", fleet(5)))
    large = Page(folder, folder.write("site.yaml", fleet(200)))
    assert "van-1 to van-200" in large.text
    assert large.tags == small.tags


NO_EXPECT = WHOLE.partition("expect:")[0]
ONLY_THE_PAGE = NO_EXPECT + "expect: [{from: paging, page: 900, reaches: [paging/2, paging/3]}]\n"


@pytest.mark.parametrize(
    ("text", "headline"),
    [
        (WHOLE, "Passed: 3 of 3 expected calls proved"),
        (NO_EXPECT, "Not verified: the site lists no expected calls"),
        (changed(WHOLE, "[paging/2, paging/3]}", "[paging/2]}"), "Failed: 1 of 3"),
        (changed(WHOLE, "short_number: 1,", "keyed: 123,"), "Not verified: 1 of 3"),
        (ONLY_THE_PAGE + "expect_all: yes\n", "Needs review: 1 of 1"),
        (site_of(van=RADIO, twin=RADIO), "Failed: the site has errors"),
    ],
    ids=["proved", "none expected", "failed", "not verified", "warning", "error"],
)
def test_the_verdict_comes_first(folder, text, headline):
    assert Page(folder, folder.write("site.yaml", text)).headline.startswith(headline)


def test_a_failed_call_is_listed_first_and_says_why(folder):
    text = changed(WHOLE, "[paging/2, paging/3]}", "[paging/2]}")
    table = Page(folder, folder.write("site.yaml", text)).text.partition("Must reach")[2]
    assert table.split()[:4] == ["failed", "paging", "page", "900"]
    assert "The call also reaches paging/3" in table


def test_an_allowed_finding_is_shown_with_its_reason(folder):
    radio = RADIO + "allow: [{rule: unheard-line, reason: It calls the next town}]\n"
    text = site_of(van=radio, car=changed(radio, "32101", "32102"))
    assert "van, car: It calls the next town" in Page(folder, folder.write("site.yaml", text)).text


def test_each_presumption_is_written_once_and_its_calls_give_its_number(folder):
    page = Page(folder, HOSPITAL)
    verdicts = site_for_review(HOSPITAL).coverage.verdicts
    presumed = {text.lower() for verdict in verdicts for text in verdict.judgement.presumed}
    assert {page.text.lower().count(text) for text in presumed} == {1}
    listed = html.unescape(re.search("<ol><li>(.*)</ol>", page.source)[1]).split("<li>")
    numbers = re.search(r"page fire-officer\s*see presumptions (\d+), (\d+)", page.text).groups()
    verdict = next(one for one in verdicts if one.delivery.call.key == "fire-officer")
    assert [listed[int(number) - 1].lower() for number in numbers] == [
        f"{text.lower()}." for text in verdict.judgement.presumed
    ]


@pytest.mark.parametrize("receiver", ["mobile", "van-1"], ids=["proved", "failed"])
def test_the_work_grows_linearly_with_the_fleet(folder, receiver):
    radio = changed(changed(RADIO, "rx: 466", "rx: 456"), "11001", "32GGG")
    radio += "group_call: {places: [3, 4, 5]}\n"
    expect = f"expect: [{{from: mobile, line: 0, reaches: [{receiver}]}}]\n"

    def function_calls(radios):
        site = site_for_review(folder.write("site.yaml", fleet(radios, radio) + expect))
        with cProfile.Profile() as profile:
            overview(site)
        return sum(entry.callcount for entry in profile.getstats())

    function_calls(20)  # compiles the templates
    small, middle, large = map(function_calls, (40, 80, 160))
    assert large - middle < 2.1 * (middle - small)


MEASURE = """<script>
function outside(frame) {
  const right = frame.contentDocument.documentElement.clientWidth + 1;
  const parts = [...frame.contentDocument.body.querySelectorAll("*")];
  const boxes = parts.map(part => [part.tagName, part.getBoundingClientRect()]);
  return boxes.filter(([_, box]) => box.left < -1 || box.right > right).map(([tag]) => tag);
}
onload = () => {
  document.body.textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(outside));
};
</script>"""


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_nothing_is_off_the_side_of_a_phone_or_a_sheet_of_paper(folder):
    source = html.escape(Page(folder, HOSPITAL).source)
    frames = "".join(f'<iframe width={width} srcdoc="{source}"></iframe>' for width in (320, 700))
    path = folder.write("frames.html", f"<!doctype html><meta charset=utf-8>{MEASURE}{frames}")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync --dump-dom"
    flags += " --disable-background-networking --disable-component-update"
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags += " --no-sandbox"  # Chromium does not start as root without this
    profile = f"--user-data-dir={folder.path / 'profile'}"
    command = ["chromium", *flags.split(), profile, path.as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    assert json.loads(re.search("<body>(.*)</body>", shown)[1]) == [[], []]
