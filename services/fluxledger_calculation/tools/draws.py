"""Random draws that any later release, in any language, can repeat from the seed."""

from collections.abc import Sequence
from hashlib import sha256
from typing import TypeVar

_BITS = 53
_T = TypeVar("_T")


class Draws:
    """Draw number i = 0, 1, ... is the first 53 bits of SHA-256 of the text "SEED/LABEL/i", over 2^53.

    A library's generator would not do: its stream may change with its version.
    """

    def __init__(self, seed: int, label: str) -> None:
        self._prefix = f"{seed}/{label}/"
        self._drawn = 0

    def fraction(self) -> float:
        """From 0 up to, but not including, 1."""
        return self._next() / (1 << _BITS)

    def below(self, limit: int) -> int:
        """A whole number from 0 to `limit` − 1."""
        return self._next() * limit >> _BITS

    def in_turn(self, items: Sequence[_T], most: int) -> list[_T]:
        """Up to `most` of them, each drawn by its place among those that are left."""
        left = list(items)
        return [left.pop(self.below(len(left))) for _ in range(min(most, len(left)))]

    def _next(self) -> int:
        digest = sha256(f"{self._prefix}{self._drawn}".encode()).digest()
        self._drawn += 1
        return int.from_bytes(digest[:8]) >> (64 - _BITS)
