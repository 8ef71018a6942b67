"""The order of the bits in the decision diagrams. Related bits stand together, to keep the diagrams small."""

_CROSSING = (
    "restart|built",
    "no power|proofs lost|outputs lost|alone|warning.1|quiet|on its own",
    "command",
    "interlocking silent",
    "activate|again",
    "guarding_at_stop",
    "route_locked",
    "stored.0|record.bib",
    "stored.1|record.baf",
    "panel",
    "next.train",
    "a demand|a lost train",
    "another|a count",
    "bdb",
    "opening|wait",
    "near|lamp.test",
    "warn|was_secured",
    r"entry|booms\.0|held_up\.0|pairs\.0",
    r"exit|booms\.1|held_up\.1|pairs\.1",
    "run_s",
    "both reds|road1",
    "one red|road2",
    "deferred|battery|trailed",
)
_TRACKS = (
    "/A4|0.whims/the road",
    "/A3|0.whims/(expects 1|leaving -1|passing -1)|TN.I.up|up fault signal|signals.0|may_proceed.0",
    "/A5|0.whims/(expects -1|leaving 1|passing 1)|TN.I.down|down fault signal|signals.1|may_proceed.1",
    "/B4|1.whims/the road",
    "/B3|1.whims/(expects 1|leaving -1|passing -1)|TN.II.up|signals.2|may_proceed.2",
    "/B5|1.whims/(expects -1|leaving 1|passing 1)|TN.II.down|signals.3|may_proceed.3",
)
ORDER = (*_CROSSING, *_TRACKS)
