import json

from adsbtui.archive.events import EventKind, EventLog, EventReader, event


def test_kinds_are_stored_as_plain_words_and_unknown_ones_still_open(tmp_path):
    log = EventLog(tmp_path)
    log.add(event(EventKind.OUTAGE, "lost"))
    log.add(event("up", "back"))
    log.add(event("eclipse", "from a later release"))
    log.flush()
    lines = (tmp_path / "events.jsonl").read_text().splitlines()
    assert [json.loads(line)["event"] for line in lines] == ["outage", "up", "eclipse"]
    events = EventReader(tmp_path).read()
    assert [entry.kind for entry in events] == [EventKind.OUTAGE, EventKind.UP, None]
    assert [entry.is_trouble for entry in events] == [True, False, False]
