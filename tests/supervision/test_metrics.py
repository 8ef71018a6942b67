"""From a node's notes to an alarm and a metric, in the real service."""

import re
from pathlib import Path

import pytest
from prometheus_client.parser import text_string_to_metric_families

from pasaj.v1 import fault_pb2, track_pb2
from pasaj.wire import topics
from supervision.rig import ODD_ID, TOKEN
from support.live import until

ROOT = Path(__file__).parents[2]


@pytest.mark.clause("TC 3.3.1")
def test_a_finding_becomes_an_alarm_and_every_metric_of_the_rules_and_the_manual_is_served(rig, monkeypatch):
    def scrape():
        text = rig.stranger.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
        families = list(text_string_to_metric_families(text))
        samples = {(each.name, *each.labels.values()): each.value for family in families for each in family.samples}
        return {each.name + "_total" * (each.type == "counter") for each in families}, samples

    assert rig.stranger.get("/metrics").status_code == 401
    assert rig.stranger.get("/metrics", headers={"Authorization": "Bearer wrong"}).status_code == 401
    weak = {"id": "103", "modules": [{"name": "receiver1", "state": "MODULE_STATE_PARTLY_FAILED"}]}
    rig.say(topics.SECTIONS, track_pb2.Sections(sections=[weak | {"occupancy": "OCCUPANCY_FREE"}]))
    monkeypatch.setattr("supervision.rig.SOURCE_UNIX_MS", 1_773_230_410_000)
    for topic in (topics.SECTIONS, topics.PROOFS):
        rig.say(topic, None)
    rig.report(faults=[{"kind": fault_pb2.FAULT_KIND_MAINS}], severity=fault_pb2.SEVERITY_MINOR)
    until(lambda: ("pasaj_alarms_active", "module_partly_failed", "medium", "103") in scrape()[1])
    names, samples = scrape()
    assert [samples["pasaj_crossing_fault_severity", each] for each in ("TN17", ODD_ID)] == [1, 0]
    assert (samples["pasaj_node_heard", "controller"], ("pasaj_section_failed", "103") in samples) == (1, False)
    assert samples[("pasaj_diagnosed_timestamp_seconds",)] == 1_773_230_410

    ruled = set(re.findall(r"\bpasaj_\w+", (ROOT / "deploy/prometheus/rules.yml").read_text()))
    assert len(ruled) > 5
    assert ruled <= names
    assert {f"pasaj_{each}" for each in re.findall(r"(?m)^\| `(\w+)`", (ROOT / "docs/metrics.md").read_text())} == names
