"""What a call can raise."""

from fluxledger_schemas.problems import Problem


class ApiError(Exception):
    """The server refused the request, and said why."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.detail)
        self.problem = problem

    @property
    def status(self) -> int:
        return self.problem.status


class UnavailableError(ApiError):
    """There was no usable answer. The request may or may not have taken effect."""

    def __init__(self, detail: str) -> None:
        super().__init__(Problem(title="Service Unavailable", status=503, detail=detail))
