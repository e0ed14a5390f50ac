"""The findings in a saved result do not decide whether it opens."""

import json

import pytest

from adsbtui.config.settings import Settings
from adsbtui.report.saved import open_saved
from tests.support.frames import analyse, track


@pytest.mark.parametrize("key", ["kind", "severity"])
def test_a_result_with_an_unknown_finding_opens_with_fresh_ones(tmp_path, key):
    result = json.loads(json.dumps(analyse(track(0, 30))))
    path = tmp_path / "result.json"
    path.write_text(json.dumps(result))
    expected = open_saved([path], Settings())
    strange = {"kind": "doubt", "severity": "note", "text": "From a later release."}
    path.write_text(json.dumps(result | {"findings": [strange | {key: "novel"}]}))
    assert open_saved([path], Settings()) == expected
    assert expected["findings"]
