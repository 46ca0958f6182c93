"""The rules of JSON-RPC, and of LSP's life cycle, that pygls leaves to us.

Every request gets an answer: one that cannot be read, or comes at the wrong time, gets the error
code that the specification gives it.
"""

from typing import Any

from lsprotocol import types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidRequest,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import LanguageServerProtocol


class Protocol(LanguageServerProtocol):
    """Checks each message as plain JSON before pygls gives it a type and a handler."""

    def structure_message(self, data: dict[str, Any]) -> Any:
        # pygls calls this for every object in a message, so it cannot tell which is the message.
        return data

    def handle_message(self, message: Any) -> None:
        if not _is_well_formed(message):
            number = message.get("id") if isinstance(message, dict) else None
            error = JsonRpcInvalidRequest("this is no JSON-RPC 2.0 message")
            self.refuse(number if _is_id(number) else None, error)
        elif "method" not in message:
            self._admit_response(message)
        elif "id" in message:
            self._admit_request(message)
        elif message["method"] == types.EXIT or not self._objection(message["method"]):
            super().handle_message(super().structure_message(message))

    def refuse(self, number: int | str | None, error: JsonRpcException) -> None:
        """Answers a request with an error. Its id is `None` if it could not be read."""
        content = {"code": error.code, "message": error.message}
        self._send_data({"jsonrpc": self.VERSION, "id": number, "error": content})

    def notify_plainly(self, method: str, params: dict[str, Any]) -> None:
        """As `notify`, for what is JSON already: converting it would cost more than making it."""
        self._send_data({"jsonrpc": self.VERSION, "method": method, "params": params})

    def _admit_request(self, message: dict[str, Any]) -> None:
        try:
            if objection := self._objection(message["method"]):
                raise objection
            self._get_handler(message["method"])  # An unknown method has no wrong parameters.
            request = super().structure_message(message)
        except JsonRpcException as error:
            self.refuse(message["id"], error)
        else:
            super().handle_message(request)

    def _admit_response(self, message: dict[str, Any]) -> None:
        try:
            response = super().structure_message(message)
        except JsonRpcException as error:
            # Whoever waits for this response would otherwise wait for ever.
            self._handle_response(message["id"], error=error.to_response_error())
        else:
            super().handle_message(response)

    def _objection(self, method: str) -> JsonRpcException | None:
        """Why `method` is out of place at this stage of the session, if it is."""
        if self._shutdown:
            return JsonRpcInvalidRequest("the server has been shut down")
        is_initialized = self._workspace is not None
        if is_initialized and method == types.INITIALIZE:
            return JsonRpcInvalidRequest("the server is initialized already")
        if not is_initialized and method != types.INITIALIZE:
            return JsonRpcServerNotInitialized("send `initialize` first")
        return None


def _is_id(value: object) -> bool:
    return type(value) in (int, str)


def _is_well_formed(message: object) -> bool:
    if not isinstance(message, dict) or message.get("jsonrpc") != Protocol.VERSION:
        return False
    if "method" not in message:
        return "id" in message and ("result" in message or "error" in message)
    return isinstance(message["method"], str) and ("id" not in message or _is_id(message["id"]))
