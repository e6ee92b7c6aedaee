"""Who is calling, and what each role may do."""

from typing import Literal

from fluxledger_schemas.base import Model

ProjectRole = Literal["manager", "technician", "verifier"]
Role = Literal["admin", ProjectRole]

#: `field` reads what a phone needs; `record` adds readings; `read` sees everything; `manage` changes it.
Permission = Literal["field", "record", "read", "manage"]

PERMISSIONS: dict[Role, frozenset[Permission]] = {
    "admin": frozenset({"field", "record", "read", "manage"}),
    "manager": frozenset({"field", "record", "read", "manage"}),
    "technician": frozenset({"field", "record"}),
    "verifier": frozenset({"field", "read"}),
}


class Caller(Model):
    """Capture's answer to "whose token or session is this?"."""

    id: str
    kind: Literal["person", "token", "device", "service"]
    name: str
    is_admin: bool = False
    roles: dict[str, ProjectRole] = {}

    def role_in(self, project_id: str) -> Role | None:
        return "admin" if self.is_admin else self.roles.get(project_id)

    def may(self, project_id: str, permission: Permission) -> bool:
        role = self.role_in(project_id)
        return role is not None and permission in PERMISSIONS[role]
