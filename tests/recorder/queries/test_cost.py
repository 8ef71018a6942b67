"""What a page costs, in steps of SQLite's machine, does not grow with the record."""

from sqlalchemy import event

from pasaj.supervision.queries import lists
from pasaj.supervision.queries.questions import EventQuestion
from pasaj.supervision.queries.reading import Reading
from pasaj.supervision.store.database import open_database
from recorder.queries.past import DAY, NEAR, add
from supervision.rig import PLAN

QUESTIONS = [
    {"kind": ["crossing", "section", "fault"]},
    {"subject": NEAR},
    {"crossing": "TN22"},
    {"crossing": "TN22", "kind": ["fault"]},
    {"crossing": "TN22", **DAY},
    {"kind": ["section", "fault"], **DAY},
    DAY,
]


def test_a_page_of_events_costs_the_same_in_a_record_ten_times_as_long(tmp_path):
    engine, steps = open_database(tmp_path / "record.db"), []
    event.listen(
        engine, "checkout", lambda connection, *_: connection.set_progress_handler(lambda: steps.append(1), 20)
    )

    def costs(hours):
        add(
            engine,
            *((each, kind, name, "") for each in hours for kind, name in [("crossing", "TN22"), ("section", NEAR)]),
        )
        for question in QUESTIONS:
            steps.clear()
            lists.page(Reading(engine, PLAN), "events", EventQuestion(limit=10, **question))
            yield len(steps)

    short, long = list(costs(range(-50, 50))), list(costs([*range(-500, -50), *range(50, 500)]))
    engine.dispose()
    for question, before, after in zip(QUESTIONS, short, long, strict=True):
        assert 0 < after < 1.5 * before, question
