"""How many wells, points and cores are needed. The rules are shared, as a round's verdict goes by them."""

from fluxledger_schemas.sample_sizes import cores_needed, points_needed, wells_needed

__all__ = ["cores_needed", "points_needed", "wells_needed"]
