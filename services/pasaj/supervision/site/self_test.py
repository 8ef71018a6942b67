"""A track circuit's self-test (TC 3.3.1) as the API gives it, and as it is recorded."""

from typing import Self

from pydantic import BaseModel, Field

from pasaj.supervision.dispatch import Result
from pasaj.supervision.view import texts
from pasaj.supervision.view.events import Happening
from pasaj.supervision.view.texts import Text, sentences
from pasaj.v1 import command_pb2, track_pb2

_SILENT = Text("The concentrator is silent", "Concentratorul nu comunică")
_SAID = {
    "passed": Text("Self-test passed", "Autotest reușit"),
    "failed": Text("Self-test failed", "Autotest nereușit"),
    "refused": Text("Self-test refused", "Autotest refuzat"),
    "unconfirmed": Text("Self-test not answered", "Autotest fără răspuns"),
}
_FAILED = Text("Failed: {}", "Nereușite: {}")
_MEASURED = Text("Measured: {}", "Măsurat: {}")


class Check(BaseModel):
    name: str = Field(description="A SelfTestCheck's of the contract, such as `judge.train` or `level_v`.")
    module: str | None
    passed: bool
    value: float | None = Field(description="Of a live input, in the unit of its name.")
    margin: float | None = Field(description="How far it is inside its nearest limit. Negative is outside.")

    @property
    def title(self) -> str:
        return self.name if self.module in (None, "supply") else f"{self.module} {self.name}"


class SelfTest(Result):
    passed: bool | None = Field(description="Null unless it was run.")
    checks: list[Check]

    @classmethod
    def after(cls, result: Result, found: track_pb2.SelfTestResult | None) -> Self:
        answer = result.model_dump()
        if result.reason == texts.REASONS[command_pb2.REASON_UNREACHABLE].en:
            answer["reason"], answer["reason_ro"] = _SILENT
        checks = [_check(each) for each in found.checks] if found else []
        return cls(**answer, passed=found.passed if found else None, checks=checks)

    def happening(self, section: str, user: str) -> Happening:
        value = "passed" if self.passed else "failed" if self.result == "accepted" else self.result
        failed = ", ".join(each.title for each in self.checks if not each.passed)
        measured = ", ".join(f"{each.title} {each.value:g}" for each in self.checks if each.value is not None)
        said = [
            _SAID[value],
            *(text.of(listed) for text, listed in ((_FAILED, failed), (_MEASURED, measured)) if listed),
        ]
        if self.result == "refused":
            said.append(Text(self.reason or "", self.reason_ro or ""))
        en, ro = sentences(said)
        return Happening(
            kind="test",
            subject=section,
            name="circuit",
            value=value,
            text=en,
            text_ro=ro,
            user=user,
            command_id=self.id,
        )


def _check(check: track_pb2.SelfTestCheck) -> Check:
    value, margin = (round(getattr(check, name), 3) if check.HasField(name) else None for name in ("value", "margin"))
    return Check(name=check.name, module=check.module or None, passed=check.passed, value=value, margin=margin)
