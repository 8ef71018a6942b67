"""An authentic frame may name what the line does not have, or a number that this version does not know."""

from datetime import UTC, datetime

from pasaj.supervision.alarms.survey import Survey
from pasaj.supervision.alarms.territory import Territory
from pasaj.supervision.logic import Supervisor
from pasaj.supervision.view.changes import Changes
from pasaj.supervision.view.layout import layout_of
from pasaj.supervision.view.picture import Picture
from pasaj.supervision.view.status import Store
from pasaj.wire import topics
from pasaj.wire.logic import News
from supervision.rig import PLAN


def filled(message, known_id, number, depth=0):
    """Every field. Only an outermost entry's own id may be one that the line has."""
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        plain = {field.TYPE_STRING: "nowhere", field.TYPE_ENUM: number, field.TYPE_BOOL: True}.get(field.type)
        if field.message_type and not field.message_type.GetOptions().map_entry:
            filled(value.add() if field.is_repeated else value, known_id, number, depth + 1)
        elif plain and field.is_repeated:
            value.append(plain)
        elif plain:
            setattr(message, field.name, known_id if (depth, field.name) == (1, "id") else plain)
    return message


def test_supervision_passes_over_what_it_does_not_know():
    network, territory, now = topics.Network(PLAN), Territory(layout_of(PLAN)), datetime.now(UTC)
    supervisor, picture, changes, line = Supervisor(network), Picture(network), Changes(), PLAN.line
    ids = ["nowhere", next(iter(PLAN.routes)), *(each[0].id for each in (line.crossings, line.sections, line.signals))]
    for known_id, number in ((known_id, number) for known_id in ids for number in (1, 2, 3, 99)):
        for channel in (each for each in network.heard_by("supervision") if each.topic in topics.TABLE):
            news = News(filled(channel.topic.message(), known_id, number), 0, 0, 0, 0)
            supervisor.hear(channel, news)
            for thing in picture.hear(channel, news, now):
                list(changes.of(thing))
        assert [list(each.commands) for each in supervisor.act(0).publish.values()] == [[]]
        status = picture.status(now, Store(failing=False, dropped=0), True)
        assert "nowhere" not in {key.subject for key in Survey(status, territory).found}
        assert "nowhere" not in {each.id for each in status.routes}
