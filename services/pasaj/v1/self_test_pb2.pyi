from pasaj.v1 import command_pb2 as _command_pb2
from pasaj.v1 import track_pb2 as _track_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class SelfTestRequests(_message.Message):
    __slots__ = ("requests",)
    REQUESTS_FIELD_NUMBER: _ClassVar[int]
    requests: _containers.RepeatedCompositeFieldContainer[_track_pb2.SelfTestRequest]
    def __init__(self, requests: _Optional[_Iterable[_Union[_track_pb2.SelfTestRequest, _Mapping]]] = ...) -> None: ...

class SelfTestFindings(_message.Message):
    __slots__ = ("results", "tests")
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    TESTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[_command_pb2.CommandResult]
    tests: _containers.RepeatedCompositeFieldContainer[_track_pb2.SelfTestResult]
    def __init__(self, results: _Optional[_Iterable[_Union[_command_pb2.CommandResult, _Mapping]]] = ..., tests: _Optional[_Iterable[_Union[_track_pb2.SelfTestResult, _Mapping]]] = ...) -> None: ...
