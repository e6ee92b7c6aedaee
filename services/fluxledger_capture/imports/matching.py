"""Which rows the ledger has already, which have changed, and which are new.

Each stored reading can be claimed by one row. The surest signs are tried first, on all rows.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from enum import IntEnum
from itertools import groupby, islice
from operator import itemgetter

from fluxledger_capture.imports.scratch import Incoming, Scratch, Stored
from fluxledger_files.identity import Meaning, meaning_of
from fluxledger_schemas.ledger import KeptFile
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import READING

#: How many stored readings of one subject are weighed against a row.
_CANDIDATES = 50
_NEVER = 2**62
_NEARLY = "SELECT position FROM nearly WHERE key = ? AND position >= ? ORDER BY position"


class Verdict(IntEnum):
    NEW = 0
    UNCHANGED = 1
    CHANGED = 2
    #: The office has corrected or excluded it since, and the file must not bring it back.
    WITHDRAWN = 3


class Matching:
    def __init__(self, scratch: Scratch, project: Project, is_same_file: Callable[[KeptFile], bool]) -> None:
        self._scratch, self._versions, self._project = scratch, scratch.versions, project
        self.verdicts = bytearray(scratch.count)
        #: By row number, the position of the reading that a changed row would correct.
        self.targets: dict[int, int] = {}
        #: By kind, readings that an earlier version of these files had, and these don't.
        self.missing: Counter[str] = Counter()
        (last,) = scratch.database.execute("SELECT max(position) FROM stored").fetchone()
        self._claimed = bytearray((last or 0) + 1)
        #: The files that these are later versions of: each has a row in common with them, or is the same.
        self._related = {position for position, file in scratch.files.items() if is_same_file(file)}
        #: By kind, where the file and the ledger first agree: a row number and a position.
        self._first_shared: dict[str, tuple[int, int]] = {}
        if last:
            self._match()

    def _match(self) -> None:
        self._match_equal()
        self._pair("id", most_differences=_NEVER)
        self._pair("subject", most_differences=1)
        self._pair("subject", most_differences=_NEVER)
        self._pair_nearly_equal()
        self.missing.update(orphan.kind for orphan in self._orphans())

    def _match_equal(self) -> None:
        """By id, then by content alone: a phone may have sent what a spreadsheet also holds.

        Details count only where both have some, since a file that was imported before may have had them.
        """
        scratch = self._scratch
        query = """SELECT number, position, origin, incoming.kind FROM incoming JOIN stored USING (id)
                   WHERE stored.fingerprint = incoming.fingerprint
                   AND (stored.details IN ('', incoming.details) OR incoming.details = '')"""
        corrected = []
        for match in scratch.database.execute(query):
            self._same(*match)
            corrected += [match[:2]] if match[1] in self._versions.replaced_by else []
        for (equal, details), numbers in self._unmatched_by_fingerprint():
            alike = scratch.stored(
                "fingerprint = ? AND (details IN ('', ?) OR ?)", equal, details, not details
            )
            free = [each for each in alike if not self._claimed[each.position]]
            free.sort(key=lambda each: not self._versions.counts(each.position))
            for number, stored in zip(numbers, free, strict=False):
                self._same(number, stored.position, stored.origin, stored.kind)
                corrected += (
                    [(number, stored.position)] if stored.position in self._versions.replaced_by else []
                )
        for number, position in corrected:
            self._follow_corrections(number, self._at(position))

    def _follow_corrections(self, number: int, equal: Stored) -> None:
        """For a row that equals a reading which has since been corrected."""
        latest = self._at(self._versions.latest(equal.position))
        if not self._claimed[latest.position] and latest.position not in self._versions.excluded:
            if latest.fingerprint == equal.fingerprint and equal.details in ("", latest.details):
                self._same(number, latest.position, latest.origin, latest.kind)
            elif latest.origin:
                # A file made that correction, and this one undoes it: a change like any other.
                self._changed(number, latest)
        self._claimed[latest.position] = True

    def _unmatched_by_fingerprint(self) -> Iterator[tuple[tuple[bytes, str], list[int]]]:
        query = """SELECT fingerprint, details, number FROM incoming
                   WHERE fingerprint IN (SELECT fingerprint FROM stored) ORDER BY 1, 2, 3"""
        rows = (row for row in self._scratch.database.execute(query) if not self.verdicts[row[2]])
        for equal, group in groupby(rows, itemgetter(0, 1)):
            yield equal, [number for *_, number in group]

    def _same(self, number: int, position: int, origin: int, kind: str) -> None:
        counts = self._versions.counts(position)
        self.verdicts[number] = Verdict.UNCHANGED if counts else Verdict.WITHDRAWN
        self._claim(number, position, origin, kind)

    def _changed(self, number: int, stored: Stored) -> None:
        latest = self._versions.latest(stored.position)
        self.verdicts[number] = Verdict.CHANGED
        self.targets[number] = latest
        self._claim(number, latest, stored.origin, stored.kind)

    def _claim(self, number: int, position: int, origin: int, kind: str) -> None:
        self._claimed[position] = True
        if origin:
            self._related.add(origin)
            first_number, first_position = self._first_shared.get(kind, (_NEVER, _NEVER))
            self._first_shared[kind] = min(number, first_number), min(position, first_position)

    def _pair(self, column: str, *, most_differences: int) -> None:
        """Pairs each row that is left with the likest free reading of the same id, or subject."""
        if not self._has_free_readings():
            return
        for row in self._unmatched(f"{column} IN (SELECT {column} FROM stored)"):
            found = self._scratch.stored(f"{column} = ? AND kind = ?", getattr(row, column), row.kind)
            meaning = self._meaning(row.body)
            ranked = [
                (_count_differences(meaning, other), stored)
                for stored in islice(self._free(found), _CANDIDATES)
                if _may_be_one_time(meaning, other := self._meaning(stored.body)) or column == "id"
            ]
            if ranked and (likest := min(ranked))[0] <= most_differences:
                self._changed(row.number, likest[1])

    def _pair_nearly_equal(self) -> None:
        """A mended date or well: a reading has left the file, and a row just like it has come."""
        database = self._scratch.database
        database.execute("DELETE FROM nearly")
        if Verdict.NEW not in self.verdicts:
            return
        keys = ((key, each.position) for each in self._orphans() for key in self._all_but_one(each))
        if not database.executemany("INSERT INTO nearly VALUES (?, ?)", keys).rowcount:
            return
        first_shared = dict(self._first_shared)
        for row in self._unmatched():
            # An export of the last 90 days drops its oldest rows and gains new ones. Those are no pairs.
            first_number, first_position = first_shared.get(row.kind, (_NEVER, 0))
            earliest = 0 if row.number < first_number else first_position
            for key in self._all_but_one(row):
                free = (p for (p,) in database.execute(_NEARLY, (key, earliest)) if not self._claimed[p])
                if position := next(free, None):
                    self._changed(row.number, self._at(position))
                    database.execute("DELETE FROM nearly WHERE key = ? AND position = ?", (key, position))
                    break

    def _all_but_one(self, reading: Incoming | Stored) -> list[int]:
        items = list(self._meaning(reading.body).items())
        return [
            hash((reading.kind, name, *items[:index], *items[index + 1 :]))
            for index, (name, _) in enumerate(items)
        ]

    def _orphans(self) -> Iterator[Stored]:
        scratch = self._scratch
        if not self._has_free_readings():
            return
        for position, origin in scratch.database.execute(
            "SELECT position, origin FROM stored WHERE origin > 0"
        ):
            if origin in self._related and not self._claimed[position] and self._versions.counts(position):
                yield self._at(position)

    def _has_free_readings(self) -> bool:
        (count,) = self._scratch.database.execute("SELECT count(*) FROM stored").fetchone()
        return bool(self._claimed.count(1) < count)

    def _unmatched(self, where: str = "1") -> Iterator[Incoming]:
        rows = self._scratch.incoming(where) if Verdict.NEW in self.verdicts else ()
        return (row for row in rows if self.verdicts[row.number] == Verdict.NEW)

    def _free(self, found: Iterable[Stored]) -> Iterator[Stored]:
        return (stored for stored in found if not self._claimed[self._versions.latest(stored.position)])

    def _at(self, position: int) -> Stored:
        return next(self._scratch.stored("position = ?", position))

    def _meaning(self, body: str) -> Meaning:
        return meaning_of(READING.validate_json(body), self._project)


def _count_differences(one: Meaning, other: Meaning) -> int:
    return sum(one.get(name) != other.get(name) for name in one | other)


def _may_be_one_time(one: Meaning, other: Meaning) -> bool:
    """Within a minute, two times are one only if they are equal, or one has lost its seconds."""
    times = [meaning.get("taken_at", "") for meaning in (one, other)]
    return times[0][:16] != times[1][:16] or times[0] == times[1] or any(time[16:] == ":00" for time in times)
