"""Every file that a build makes."""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

from promsmith.kit.family import Output
from promsmith.site.output.folder import MANIFEST, MANIFEST_FORMAT
from promsmith.site.output.reports import device_report, site_report
from promsmith.site.pipeline import Progress, Site
from promsmith.source.files import File


def files_of(site: Site, progress: Progress) -> Iterator[File]:
    """Make a build's files one at a time, to save memory. The manifest comes last."""
    listed: dict[str, dict[str, Any]] = {}

    def file(stem: str, output: Output, **facts: str) -> File:
        entry = {"sha256": hashlib.sha256(output.data).hexdigest(), **facts}
        if output.sum:
            entry["sum"] = output.sum
        if output.provisional:
            entry["layout"] = "provisional"
        listed[stem + output.suffix] = entry
        return File(stem + output.suffix, output.data)

    for name, device in progress(site.devices.items(), len(site.devices), "writing"):
        outputs = device.family.outputs(device)
        for output in (*outputs, Output(".prt", device_report(site, device, outputs))):
            yield file(name, output, device=name)
    yield file("site", Output(".prt", site_report(site)))
    manifest = {
        "format": MANIFEST_FORMAT,
        "site": site.name,
        "files": listed,
        "devices": {
            name: {"type": device.type, "assumptions": list(map(str, device.scope.assumptions))}
            for name, device in site.devices.items()
        },
        "expected": [
            {
                "call": str(verdict.delivery.call),
                "result": verdict.result,
                "presumes": verdict.judgement.presumed,
                "needs": verdict.delivery.switched_on,
            }
            for verdict in site.coverage.verdicts
        ],
        "not_verified": list(site.coverage.unverified()),
    }
    yield File(MANIFEST, (json.dumps(manifest, indent=2, ensure_ascii=False) + "\n").encode())
