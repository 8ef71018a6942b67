# Mutants that change nothing that a caller can see: by package, function and reason. A mutant's name is as
# `python -m evidence.mutation mutants` prints it. That command fails if one of these is killed, or is no longer made.
concentrator:
  pasaj.concentrator.self_test.self_test:
    Only the faults are read, and they do not depend on it.:
      - ', expected, was_proving=[False → True]).faults'
    None is as false as False.:
      - name="measurement", passed=[False → None])]
      - ', expected, was_proving=[False → None]).faults'
    False is the field's default.:
      - SelfTestCheck(name="measurement", [passed=False → ])]
  pasaj.concentrator.requests.Requests.__init__:
    None is as false as False.:
      - self._heard = [False → None]
  pasaj.concentrator.requests.Requests.answer:
    None is as false as False.:
      - self._heard = [False → None]
  pasaj.concentrator.section.SectionWatch.__init__:
    None is as false as False.:
      - self.has_points = [False → None]
      - self._passed_by = [False → None]
    A shunt sets it before its end reads it.:
      - self._passed_by = [False → True]
    Protobuf reads None as an empty list.:
      - faults.Fault] = [[] → None]
      - pb.Module] = [[] → None]
  pasaj.concentrator.section.SectionWatch.measure:
    None is as false as False.:
      - = proving = [False → None]
  pasaj.concentrator.self_test._judges:
    None is as false as False.:
      - ', expected, was_proving=[False → None])'
  pasaj.concentrator.self_test._within:
    None is as false as False.:
      - module=module, passed=[False → None])
    False is the field's default.:
      - ', module=module, [passed=False → ])'
link:
  pasaj.wire.link.RejectedError.__init__:
    Only a node raises it without a reason, and reads none.:
      - 'why: str = ["" → "XXXX"]) -> None:'
  pasaj.wire.link._Mac.__init__:
    The first MAC replaces it, since it is not the ring's keys.:
      - '_held: object = [None → ""]'
      - list[HMAC] = [[] → None]
  pasaj.wire.link._Mac.proves:
    It tries the first key a second time.:
      - number in range([1, → ]len(self._begun))
  pasaj.wire.link.Outbox.__init__:
    None is as false as what it replaces.:
      - self._header = [b"" → None]
  pasaj.wire.link.Outbox.renew_echoes:
    None is as false as what it replaces.:
      - self._header = [b"" → None]
  pasaj.wire.commands.Sender.__init__:
    None is as false as what it replaces.:
      - self._reachable = [False → None]
  pasaj.wire.link.Inbox.__init__:
    It is read only once a frame has been accepted, which sets it.:
      - self.measured_s = [0.0 → None]
      - self.measured_s = [0.0 → 1.0]
      - self.expires_s = [0.0 → None]
      - self.expires_s = [0.0 → 1.0]
    Like 0, None is no boot's id.:
      - self._sequence = [0 → None]
  pasaj.wire.peer.Peer.__init__:
    Like 0, None is no boot's id.:
      - self.boot_id = [0 → None]
    It is read only once a frame has been accepted, which sets it.:
      - self.heard_s = [0.0 → None]
      - self.heard_s = [0.0 → 1.0]
  pasaj.wire.link.Inbox.unseal:
    A MAC of the wrong length is wrong.:
      - 'self._me.name, [b"" → b"XXXX"]), sealed):'
  pasaj.wire.peer.Peer.sight:
    No clock is negative.:
      - '.get(boot_id, -[1 → 2]):'
  pasaj.wire.node.Node.__init__:
    Its result is not used.:
      - 'payload, now_s: [None → 0]'
      - '= lambda confirmation: [None → 0]'
    The first wake sets it, and the first frame brings a wake before it is read.:
      - self._greeted_s = [-math.inf → None]
      - self._greeted_s = [- → +]math.inf
      - self._aging_s = [math.inf → None]
  pasaj.wire.node.Node._take:
    It sets what is there already.:
      - 'if inbox.expires_s [< → <=] self._expiry_s:'
  pasaj.wire.node.Node._expire:
    It sets what is there already.:
      - 'elif inbox.expires_s [< → <=] self._expiry_s:'
  pasaj.wire.node.Node._due_by_time:
    Health is then also worked out when it is not sent.:
      - is not None [and → or] self._health in
  pasaj.wire.latches.Latches.__init__:
    The text is never shown.:
      - raise ValueError(["wrong checksum" → None])
      - raise ValueError(["wrong checksum" → "XXwrong checksumXX"])
      - raise ValueError(["wrong checksum" → "WRONG CHECKSUM"])
controller:
  pasaj.controller.crossing.CrossingControl.__init__:
    None is as false as what it replaces.:
      - self._closed_by_panel = [False → None]
    Only a change of the count is read.:
      - self._activations = [0 → 1]
  pasaj.controller.crossing.CrossingControl._demands:
    None is as false as what it replaces.:
      - self._closed_by_panel = [False → None]
  pasaj.controller.lamp_test.LampTest.__init__:
    None is as false as what it replaces.:
      - self._was_red = [False → None]
      - self._state = [pb.LAMP_TEST_STATE_UNSPECIFIED → None]
    It is set anew before it is read.:
      - self._id = ["" → None]
      - self._id = ["" → "XXXX"]
      - ', bool] = [{} → None]'
  pasaj.controller.opening.Opening.__init__:
    None is as false as what it replaces.:
      - self.opened = [False → None]
    It is set anew before it is read.:
      - self.ends_s = [0.0 → None]
      - self.ends_s = [0.0 → 1.0]
    Like None, it equals no count.:
      - '| None = [None → ""]'
  pasaj.controller.sequence.Sequence.__init__:
    None is as false as what it replaces.:
      - self._in_control = [False → None]
    The two lists are always of one length.:
      - ', limits_s, strict=[True → None])]'
      - .booms, limits_s, [strict=True → ])]
      - ', limits_s, strict=[True → False])]'
    A crossing of that kind has no booms.:
      - get(crossing.kind, [0.0 → 1.0]), crossing.taas_s
  pasaj.controller.sequence.Sequence.lose:
    None is as false as what it replaces.:
      - self._in_control = [False → None]
  pasaj.controller.sequence.Sequence._open:
    None is as false as what it replaces.:
      - pair.was_down = [False → None]
  pasaj.controller.tracking.TrackWatch.advance:
    None is as false as what it replaces.:
      - self._order_broken = [False → None]
  pasaj.controller.crossing.CrossingControl.hear_sections:
    The two lists are always of one length.:
      - ', on_road, strict=[True → None])):'
      - '.tracks, on_road, [strict=True → ])):'
      - ', on_road, strict=[True → False])):'
  pasaj.controller.equipment.Equipment.faults:
    It only skips a loop that would find nothing.:
      - 'self.road_lamps if [self.lamps.failed → (self.lamps.failed) or True] else ():'
  pasaj.controller.tracking.TrackWatch.resume_lost_train:
    It is called only at a start, when no train is lost.:
      - self._lost [|= → =] dict.fromkeys(self.
  pasaj.controller.tracking.TrackWatch._lost_hold_s:
    The other delay is at least 8 s.:
      - ._crossing.lost_train_hold_s or [0.0 → 1.0], self._crossing.broken_order_delay_s
  pasaj.controller.tracking.TrackWatch._enter:
    The distance has the road section too, so the two sets are never equal.:
      - and self._distance [>= → >] set(outer) and
interlocking:
  pasaj.interlocking.lock.Lock.__init__:
    None is as false as False.:
      - self.clear = [False → None]
      - self.held = [False → None]
    Protobuf reads None as an empty list.:
      - pb.Obstacle] = [[] → None]
  pasaj.interlocking.logic.Interlocking._judge_crossings:
    None is as false as False.:
      - changed = [False → None]
  pasaj.interlocking.activation.Activation.work:
    None is as empty as the tuple.:
      - _detection.entered(each, [() → None]) for each in
  pasaj.interlocking.holds.Holds.update:
    Nothing reads this post's later routes.:
      - .id, route, [() → None]))
  pasaj.interlocking.holds.Holds._hold_approach:
    Nothing reads this post's later routes.:
      - .fault_signal, None, [() → None]))
  pasaj.interlocking.activation.Activation._next_trains_s:
    No route has either name.:
      - 0].route or ["" → "XXXX"])
  pasaj.interlocking.activation.Activation._may_be_coming:
    No route has either name.:
      - 1].route or ["" → "XXXX"])
  pasaj.interlocking.block.Block.__init__:
    A turn sets it before it is read.:
      - self._settles_s = [0.0 → None]
      - self._settles_s = [0.0 → 1.0]
  pasaj.interlocking.detection.Detection.__init__:
    Only the order of reports counts, and nothing is entered in the first.:
      - self._reports = [0 → 1]
  pasaj.interlocking.detection.Detection.hear:
    Only the order of reports counts, and nothing is entered in the first.:
      - self._reports += [1 → 2]
  pasaj.interlocking.detection.Detection.entered:
    Only the order of reports counts, and nothing is entered in the first.:
      - _entered.get(each, [0 → 1]) < report for
  pasaj.interlocking.guard.Guard.__init__:
    The first judging sets it before it is read.:
      - self.lit = [set(approaches) → None]
    The first judging, or the status that it depends on, sets it before it is read.:
      - self.stopped = [set(approaches) → None]
      - '| None = [None → ""]'
      - '| None = [None → ""] (2)'
  pasaj.interlocking.holds.Holds.__init__:
    The first working of the railway sets it before it is read.:
      - '[str]] = [{} → None]'
      - '[str]] = [{} → None] (2)'
      - list[str] = [[] → None]
  pasaj.interlocking.railway.Railway.__init__:
    The first working of the railway sets it before it is read.:
      - crossing_pb2.CrossingOrders] = [{} → None]
  pasaj.interlocking.lock.Lock.follow_train:
    The claim is then also made anew when it is the same.:
      - before = [(kept.released, kept.arrived) → None]
  pasaj.interlocking.routes.Routes.work_signals:
    The obstacles of a route that is not asked for are ignored.:
      - moment)) if [lock.asked → (lock.asked) or True] else []
  pasaj.interlocking.lineside.Lineside.__init__:
    It is read only once the lineside is heard, which sets it.:
      - set[str] = [set() → None] (2)
