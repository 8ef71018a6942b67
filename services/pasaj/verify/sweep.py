"""Each single fault at one phase of a passage. The run is played up to there once, and forked for each fault."""

import math
import os
import pickle
import traceback
from collections.abc import Callable, Iterator
from functools import partial

from pasaj.design.plan import Plan
from pasaj.line.scenario import FAULTS, Names
from pasaj.verify import troubles
from pasaj.verify.passages import TRAIN, Passage
from pasaj.verify.recovery import Outcome, conclude
from pasaj.verify.trial import Trial
from pasaj.verify.troubles import Piece

SPELLS_S = (3.0, 240.0)  # just long enough for a link to fall silent; long enough for a train to halt or pass
_JUMP_S = 3600.0


def single_faults(plan: Plan, passage: Passage, at_s: float) -> Iterator[Piece]:
    names = Names(plan.line).ids
    for for_s in SPELLS_S:
        for name, kind in FAULTS.items():
            yield from (troubles.field_fault(name, t, at_s, for_s) for t in names[kind] if t in passage.targets)
        yield from (troubles.outage(service, at_s, for_s) for service in troubles.services_of(plan))
        yield from (troubles.frames("lost", target, at_s, for_s) for target in names["node or topic"])
        if plan.line.rbc and any(getattr(each.entries[0], "id", "") == TRAIN for each in passage.case):
            yield troubles.radio_loss(TRAIN, at_s, for_s)
    yield from (troubles.clock_jump(service, at_s, _JUMP_S) for service in troubles.SERVICES)


def sweep(plan: Plan, passage: Passage, at_s: float, faults: list[Piece]) -> list[Outcome]:
    trial = Trial(plan, passage.case)
    trial.run_until(math.floor(at_s))
    return [_in_a_copy(partial(_go_on, trial, fault)) for fault in faults]


def _go_on(trial: Trial, fault: Piece) -> Outcome:
    trial.extend((fault,))
    return conclude(trial, probe=False)


def _in_a_copy(work: Callable[[], Outcome]) -> Outcome:
    """Of this process, since a run holds much that `copy` cannot follow."""
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        try:
            os.close(reading)
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(work(), pipe)
        except (BrokenPipeError, KeyboardInterrupt):
            pass
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        content = pipe.read()
    os.waitpid(child, 0)
    if not content:
        raise ChildProcessError("a run ended without a result")
    outcome: Outcome = pickle.loads(content)
    return outcome
