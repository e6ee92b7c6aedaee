"""The IPCC's regional compositions of municipal waste, in per cent of wet weight. The rest is inert."""

from dataclasses import dataclass
from difflib import get_close_matches

from fluxledger_schemas.problems import BadInputError


@dataclass(frozen=True)
class RegionTable:
    source: str
    types: tuple[str, ...]
    rows: dict[str, tuple[float, ...]]

    def find(self, name: str) -> str:
        """The table's own spelling of a region; letter case, hyphens and underscores don't matter."""
        regions = {_plain(region): region for region in self.rows}
        if region := regions.get(_plain(name)):
            return region
        [nearest] = get_close_matches(_plain(name), regions, n=1, cutoff=0)
        raise BadInputError(
            f"estimate.region: '{name}' is not in {self.source}; the nearest is '{regions[nearest]}'"
        )

    def composition_pct(self, region: str) -> dict[str, float]:
        return dict(zip(self.types, self.rows[region], strict=True))


def _plain(name: str) -> str:
    return "".join(filter(str.isalpha, name.casefold().replace("&", "and")))


REGIONS_2019 = RegionTable(
    source="IPCC 2019 Refinement, volume 5, table 2.3",
    types=("food", "garden", "paper", "wood", "textiles", "nappies"),
    rows={
        "Australia and New Zealand": (25.9, 12.2, 12.0, 6.5, 2.95, 3.5),
        "Central America": (62.7, 0.0, 12.6, 0.3, 2.2, 0.0),
        "Central Asia": (30.0, 1.4, 24.7, 2.5, 3.5, 0.0),
        "Eastern Africa": (44.4, 6.9, 10.4, 0.5, 3.0, 0.0),
        "Eastern Asia": (40.3, 0.0, 20.4, 2.1, 1.0, 0.0),
        "Eastern Europe": (31.8, 2.4, 17.1, 2.5, 3.1, 0.1),
        "Middle Africa": (28.4, 0.0, 8.0, 0.0, 1.3, 0.0),
        "Northern Africa": (50.4, 0.0, 12.1, 0.0, 5.8, 0.0),
        "Northern America": (20.2, 6.8, 23.3, 4.1, 3.9, 0.0),
        "Northern Europe": (30.3, 5.2, 13.8, 1.8, 3.2, 1.2),
        "South America": (54.1, 3.3, 12.4, 0.0, 1.7, 1.9),
        "South-Eastern Asia": (49.9, 1.0, 11.2, 0.8, 0.4, 0.0),
        "Southern Africa": (24.0, 0.0, 14.5, 0.0, 5.5, 0.0),
        "Southern Asia": (66.1, 0.0, 9.2, 0.0, 1.2, 0.0),
        "Southern Europe": (35.8, 1.4, 21.4, 1.2, 2.8, 1.1),
        "Western Africa": (53.9, 0.0, 7.5, 0.0, 1.9, 0.0),
        "Western Asia": (42.2, 3.2, 15.3, 0.8, 3.0, 0.4),
        "Western Europe": (33.2, 2.7, 17.2, 2.3, 5.9, 3.0),
    },
)

# A zero for textiles stands for a cell that the table leaves empty.
REGIONS_2006 = RegionTable(
    source="IPCC 2006 Guidelines, volume 5, table 2.3",
    types=("food", "paper", "wood", "textiles"),
    rows={
        "Eastern Asia": (26.2, 18.8, 3.5, 3.5),
        "South-Central Asia": (40.3, 11.3, 7.9, 2.5),
        "South-Eastern Asia": (43.5, 12.9, 9.9, 2.7),
        "Western Asia & Middle East": (41.1, 18.0, 9.8, 2.9),
        "Eastern Africa": (53.9, 7.7, 7.0, 1.7),
        "Middle Africa": (43.4, 16.8, 6.5, 2.5),
        "Northern Africa": (51.1, 16.5, 2.0, 2.5),
        "Southern Africa": (23.0, 25.0, 15.0, 0.0),
        "Western Africa": (40.4, 9.8, 4.4, 1.0),
        "Eastern Europe": (30.1, 21.8, 7.5, 4.7),
        "Northern Europe": (23.8, 30.6, 10.0, 2.0),
        "Southern Europe": (36.9, 17.0, 10.6, 0.0),
        "Western Europe": (24.2, 27.5, 11.0, 0.0),
        "Australia and New Zealand": (36.0, 30.0, 24.0, 0.0),
        "Rest of Oceania": (67.5, 6.0, 2.5, 0.0),
        "North America": (33.9, 23.2, 6.2, 3.9),
        "Central America": (43.8, 13.7, 13.5, 2.6),
        "South America": (44.9, 17.1, 4.7, 2.6),
        "Caribbean": (46.9, 17.0, 2.4, 5.1),
    },
)
