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

_WORDS = {401: "not_logged_in", 413: "too_large"}


class Problem(BaseModel):
    error: str = Field(description="A word for programs, such as `unknown_crossing`.")
    message: str = Field(description="The cause, for people.")


class ApiError(Exception):
    def __init__(self, status: int, error: str, message: str, headers: Mapping[str, str] | None = None) -> None:
        problem = Problem(error=error, message=message.encode(errors="replace").decode())
        self.response = JSONResponse(problem.model_dump(), status, headers)


def answer_errors(app: FastAPI) -> None:
    for kind in (ApiError, HTTPException, RequestValidationError, PeriodError, SQLAlchemyError, Exception):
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
            return ApiError(422, "invalid_period", str(error)).response
        case SQLAlchemyError():
            message = f"The database cannot be read: {getattr(error, 'orig', error)}"
            return ApiError(503, "database_unavailable", message).response
    return ApiError(500, "internal_error", "The service failed; its log has the cause").response
