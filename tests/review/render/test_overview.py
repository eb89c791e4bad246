from html.parser import HTMLParser

from tests.samples import WHOLE, changed, fleet
from tests.support import HOSPITAL


class Page(HTMLParser):
    def __init__(self, folder, site):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        assert folder.run("overview", site, "--out", "page.html").code == 0
        self.feed((folder.path / "page.html").read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.text += data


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
