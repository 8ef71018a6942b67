from fastapi import APIRouter

from pasaj.supervision.parts import Parts


def router(parts: Parts) -> APIRouter:
    return APIRouter()
