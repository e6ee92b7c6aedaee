"""The reporting service's routes."""

from fluxledger_client._transport import Transport


class ReportingApi:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport
