"""What a campaign found: as scenario files, as JSON, and in words."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pasaj.files.errors import UserError
from pasaj.verify.campaign import Campaign, Found
from pasaj.verify.chaos import CHAOS_S
from pasaj.verify.inherent import CAUSES
from pasaj.verify.recovery import REMEDIES
from pasaj.verify.shrink import scenario_text


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UserError(f"--out: {folder} cannot be made: {error.strerror}") from None


def report(campaign: Campaign, folder: Path | None) -> dict[str, Any]:
    """With a folder, each example is written there."""
    return {
        "passages": campaign.subjects,
        "not_run": campaign.not_run,
        "phases": campaign.phases,
        "single_runs": campaign.single_runs,
        "random_runs": campaign.random_runs,
        "random_hours": round(campaign.random_runs * CHAOS_S / 3600, 2),
        "simulated_hours": round(campaign.simulated_s / 3600, 2),
        "trains_at_roads": campaign.trains_at_roads,
        "remedies": {name: campaign.remedies[name] for name in REMEDIES},
        "open_roads": [_entry(each, folder) for each in campaign.open_roads],
        "failures": [_entry(each, folder) for each in campaign.failures],
    }


def _entry(found: Found, folder: Path | None) -> dict[str, Any]:
    finding, scenario, path = found.finding, found.outcome.scenario, None
    if folder is not None and scenario is not None:
        text = scenario_text(scenario, finding.words[0].upper() + finding.words[1:] + ".")
        path = folder / f"{finding.cause or finding.rule}-{hashlib.sha256(text.encode()).hexdigest()[:8]}.yaml"
        try:
            path.write_text(text, encoding="utf-8")
        except OSError as error:
            raise UserError(f"--out: {path} cannot be written: {error.strerror}") from None
    return {
        "rule": finding.rule,
        "crossing": finding.place or None,
        "cause": finding.cause or None,
        "runs": found.runs,
        "enough_alone": sorted(found.single),
        "faults": found.faults,
        "example": finding.words,
        "scenario": path and str(path),
    }


def in_words(result: dict[str, Any]) -> Iterator[str]:
    if result["passages"]:
        passages = f"{result['phases']} phases of {len(result['passages'])} passages"
        yield f"Single faults: {result['single_runs']} runs, at {passages}"
    if result["not_run"]:
        yield f"Not run, because no train could be brought through: {', '.join(result['not_run'])}"
    if result["random_runs"]:
        yield f"Random faults: {result['random_runs']} runs, {result['random_hours']:g} h of faults"
    yield f"Simulated: {result['simulated_hours']:g} h in all. Trains at a road: {result['trains_at_roads']}"
    for name, runs in result["remedies"].items():
        if runs:
            yield f"Recovery needed '{name}' in {_runs(runs)} ({REMEDIES[name]})"
    if result["open_roads"]:
        yield "\nThe fewest faults that put a train on an open road, or shortened its warning. These are inherent:"
    for each in result["open_roads"]:
        yield f"\n  {each['crossing']}, in {_runs(each['runs'])} ({CAUSES[each['cause']]})"
        yield from _example(each)
    for each in result["failures"]:
        yield f"\nFAILURE of the rule '{each['rule']}', in {_runs(each['runs'])}"
        yield from _example(each)


def _example(entry: dict[str, Any]) -> Iterator[str]:
    if entry["enough_alone"]:
        yield f"    Any one of: {', '.join(entry['enough_alone'])}"
    elif entry["faults"]:
        yield f"    Fewest found: {' + '.join(entry['faults'])}"
    yield f"    Example: {entry['example']}"
    if entry["scenario"]:
        yield f"    Scenario: {entry['scenario']}"


def _runs(count: int) -> str:
    return "1 run" if count == 1 else f"{count} runs"
