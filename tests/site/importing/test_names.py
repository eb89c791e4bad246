"""Names that an imported device cannot have."""

import shutil

from tests.site.importing.test_many_dumps import SITE, proms, run_import
from tests.support import HOSPITAL


def test_a_device_is_not_added_under_the_name_of_a_template(folder):
    shutil.copytree(HOSPITAL, "depot")
    before = SITE.read_bytes()
    result = run_import(folder, *proms(folder, porter="id: 32199"), "--add")
    assert result.code == 1 and "a template named 'porter'" in result.err
    assert SITE.read_bytes() == before


def test_several_proms_with_one_name_are_told_to_leave_the_name_out(folder):
    result = run_import(folder, *proms(folder, a="id: 32101", b="id: 32102"), "--name", "van")
    assert result.code == 1 and "remove --name" in result.err
