"""The verdicts as JUnit XML."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from pasaj.conformance.verdicts import Finding, Verdict, by_clause, by_rule


def printable(text: str) -> str:
    """A finding may quote the vendor's ids, whose characters neither XML nor a terminal need allow."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def junit(findings: Sequence[Finding], node: str) -> bytes:
    root = Element("testsuites", name=f"pasaj conformance: {node}")
    for name, outcomes in (("rules", by_rule(findings)), ("clauses", by_clause(findings))):
        verdicts = [each.verdict for each in outcomes]
        failures, passes = verdicts.count(Verdict.FAILED), verdicts.count(Verdict.PASSED)
        counts = {
            "tests": len(verdicts),
            "failures": failures,
            "errors": 0,
            "skipped": len(verdicts) - failures - passes,
        }
        suite = SubElement(root, "testsuite", {"name": name} | {key: str(count) for key, count in counts.items()})
        for outcome in outcomes:
            case = SubElement(suite, "testcase", classname=f"{node}.{name}", name=outcome.name)
            if outcome.verdict != Verdict.PASSED:
                causes = [printable(f"{each.rule} {each}") for each in outcome.causes]
                tag = "failure" if outcome.verdict == Verdict.FAILED else "skipped"
                kind = outcome.verdict.value.lower()
                SubElement(case, tag, type=kind, message=next(iter(causes), kind)).text = "\n".join(causes)
            if name == "rules":
                SubElement(case, "system-out").text = "\n".join(printable(str(each)) for each in outcome.trials)
    indent(root)
    content: bytes = tostring(root, "utf-8", xml_declaration=True)
    return content + b"\n"
