"""The one form of every error."""

from collections.abc import Mapping
from http import HTTPStatus

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field
from sqlalchemy.exc import SQLAlchemyError
from starlette.exceptions import HTTPException

from pasaj.supervision.queries.period import PeriodError
from pasaj.supervision.queries.questions import QuestionError
from pasaj.supervision.view.texts import Text

_WORDS = {401: "not_logged_in", 413: "too_large"}


class Problem(BaseModel):
    error: str = Field(description="A word for programs, such as `unknown_crossing`.")
    message: str = Field(description="The cause, for people.")
    message_ro: str | None = Field(default=None, description="Only where a person's typing is at fault.")


class ApiError(Exception):
    def __init__(self, status: int, error: str, message: str | Text, headers: Mapping[str, str] | None = None) -> None:
        texts = message._asdict() if isinstance(message, Text) else {"en": message}
        safe = {language: text.encode(errors="replace").decode() for language, text in texts.items()}
        problem = Problem(error=error, message=safe["en"], message_ro=safe.get("ro"))
        self.response = JSONResponse(problem.model_dump(exclude_none=True), status, headers)


def answer_errors(app: FastAPI) -> None:
    for kind in (
        ApiError,
        HTTPException,
        RequestValidationError,
        PeriodError,
        QuestionError,
        SQLAlchemyError,
        Exception,
    ):
        app.add_exception_handler(kind, _answer)


async def _answer(request: Request, error: Exception) -> JSONResponse:
    match error:
        case ApiError():
            return error.response
        case HTTPException():
            word = _WORDS.get(error.status_code) or HTTPStatus(error.status_code).name.lower()
            message = f"{request.method} {request.url.path}: {error.detail}"
            return ApiError(error.status_code, word, message, error.headers).response
        case RequestValidationError():
            causes = (f"{'.'.join(map(str, each['loc']))}: {each['msg']}" for each in error.errors())
            return ApiError(422, "invalid_request", "; ".join(causes).replace("Value error, ", "")).response
        case PeriodError():
            return ApiError(422, "invalid_period", error.text).response
        case QuestionError():
            return ApiError(error.status, error.word, f"query.{error}").response
        case SQLAlchemyError():
            message = f"The database cannot be read: {getattr(error, 'orig', error)}"
            return ApiError(503, "database_unavailable", message).response
    return ApiError(500, "internal_error", "The service failed; its log has the cause").response
