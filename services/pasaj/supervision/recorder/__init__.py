"""The recorder: what nodes and supervision note goes into one hash chain, once. docs/recorder.md explains it."""
