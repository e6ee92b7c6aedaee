from collections import Counter
from hashlib import sha256
from itertools import combinations, pairwise
from math import cos, dist, radians, sin

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import distance_matrix

from fluxledger_calculation import engine
from fluxledger_calculation.tools.draws import Draws
from fluxledger_schemas.calculations import LayoutRequest
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.rounds import SEED_LIMIT
from tests.calculation.am0093.site import FIRST_QUARTER, ZONE, dossier, grid, lon_lat, well
from tests.calculation.shorthand import codes, days

SHAPES = {
    "square": shapely.box(0, 0, 100, 100),
    "ell": shapely.box(0, 0, 200, 200) - shapely.box(60, 60, 200, 200),
    "round a pond": shapely.box(0, 0, 150, 150) - shapely.box(50, 50, 100, 100),
    "slanting strip": shapely.Polygon([(0, 0), (20, 0), (320, 300), (300, 300)]),
    "triangle": shapely.Polygon([(0, 0), (90, 0), (0, 70)]),
}
seeds = st.integers(0, SEED_LIMIT - 1)


def outline(shape):
    rings = (shape.exterior, *shape.interiors)
    return {"coordinates": [[lon_lat(*corner) for corner in ring.coords] for ring in rings]}


def metres(places):
    return [((one.lon - 30) * 111_319.5, one.lat * 110_574.3) for one in places]


def zone(shape):
    return ZONE | {"area_m2": shape.area, "outline": outline(shape)}


def project(**changes):
    return dossier(at_vents=[], at_surface=[], cores=[], in_campaign=[], **changes).project


def draw(site, kind, seed):
    return engine.draw_plan(site, kind, days(*FIRST_QUARTER), seed)


def numbers(plan):
    return [int(stop.name.removeprefix("W")) for stop in plan.stops]


#: 10 ha, for which 6 + 0.15·√area is 53.4.
SAMPLED = {"zones": [ZONE | {"area_m2": 100_000}], "wells": grid(160, columns=16)}
TEN_HECTARES = project(**SAMPLED, parameters={"vent_option": 2})
ONE_HECTARE = project(zones=[zone(SHAPES["square"])], wells=grid(16, columns=4))


def test_draws_are_the_documented_hashes():
    draws = Draws(42, "wells")

    first, second = (int(sha256(f"42/wells/{n}".encode()).hexdigest(), 16) / 2**256 for n in (0, 1))
    assert (draws.below(160), draws.fraction()) == (int(160 * first), approx(second, abs=1e-15))


def test_a_seed_gives_the_plan_that_it_gave_in_the_first_release():
    points = draw(ONE_HECTARE, "surface", 42).stops

    assert numbers(draw(TEN_HECTARES, "vent", 42))[:6] == [3, 6, 9, 12, 15, 18]
    assert [(one.name, one.lon, one.lat) for one in (points[0], points[-1])] == [
        ("A-P01-VYZ", 30.0001055, 0.0000993),
        ("A-P21-VYZ", 30.0006936, 0.0008887),
    ]


@pytest.mark.parametrize("kind", ["vent", "surface", "campaign", "cores"])
def test_a_plan_is_a_function_of_its_seed(kind):
    plans = [draw(TEN_HECTARES, kind, seed) for seed in (1, 2, 1)]

    assert plans[0] == plans[2] != plans[1]


@given(seeds)
def test_a_sample_of_wells_is_rounded_up_and_evenly_stepped(seed):
    chosen = numbers(draw(TEN_HECTARES, "vent", seed))

    assert len(chosen) == 54
    assert {after - before for before, after in pairwise([*chosen, chosen[0] + 160])} == {2, 3}


def test_every_well_is_as_likely_as_any_other():
    drawn = Counter(number for seed in range(400) for number in numbers(draw(TEN_HECTARES, "vent", seed)))

    # Four standard errors.
    assert [drawn[number] / 400 for number in range(1, 161)] == approx([54 / 160] * 160, abs=0.095)


@pytest.mark.parametrize(
    ("vent_option", "n2o_option", "wells", "with_n2o"),
    [(1, 3, 160, 0), (1, 2, 160, 54), (2, 1, 160, 160), (2, 2, 54, 54)],
)
def test_the_options_say_which_wells_are_read_for_each_gas(vent_option, n2o_option, wells, with_n2o):
    site = project(**SAMPLED, parameters={"vent_option": vent_option, "n2o_option": n2o_option})

    stops = draw(site, "vent", 5).stops

    assert (len(stops), sum(stop.needs_n2o for stop in stops)) == (wells, with_n2o)


def test_a_round_has_the_wells_of_its_phase():
    site = project(wells=[well("NEW"), well("OLD", phase="baseline"), well("KEPT", phase="both")])

    def wells(kind):
        return [stop.name for stop in draw(site, kind, 1).stops if stop.reading_kinds == ["vent"]]

    assert (wells("vent"), wells("campaign")) == (["NEW", "KEPT"], ["OLD", "KEPT"])


@pytest.mark.parametrize(
    ("kind", "sampling", "stops"),
    [
        ("surface", {}, 54),
        ("surface", {"surface_points": {"A": 74}}, 74),
        ("surface", {"surface_points": {"A": 5}}, 54),
        ("cores", {}, 40),
        ("cores", {"cores": {"A": 45}}, 45),
        ("vent", {"vent_wells": 999}, 160),
    ],
)
def test_a_project_may_ask_for_more_than_the_method_needs_but_not_for_less(kind, sampling, stops):
    site = project(**SAMPLED, parameters={"vent_option": 2}, sampling=sampling)

    assert len(draw(site, kind, 1).stops) == stops


@given(st.sampled_from(sorted(SHAPES)), seeds)
def test_points_lie_inside_the_outline_between_the_wells_and_over_the_whole_zone(name, seed):
    shape = SHAPES[name]
    site = project(zones=[zone(shape)], wells=grid(64, columns=8))

    points = metres(draw(site, "surface", seed).stops)

    even_spacing_m = (shape.area / len(points)) ** 0.5
    assert 0 <= len(points) - (6 + 0.15 * shape.area**0.5) < 1
    assert shape.buffer(0.02).contains(shapely.MultiPoint(points))
    assert distance_matrix(points, metres(site.wells)).min() > 2
    assert min(dist(*pair) for pair in combinations(points, 2)) > even_spacing_m / 2
    assert (shape & shapely.MultiPoint(points).buffer(1.5 * even_spacing_m)).area > 0.85 * shape.area


def test_two_rounds_do_not_share_point_names():
    first, second = ({stop.name for stop in draw(ONE_HECTARE, "surface", seed).stops} for seed in (1, 2))

    assert len(first | second) == 42


def test_without_an_outline_points_lie_round_the_wells_and_without_wells_they_have_no_position():
    around, nowhere = draw(project(), "surface", 1), draw(project(wells=[]), "surface", 1)

    assert shapely.box(-12.6, -12.6, 37.6, 37.6).contains(shapely.MultiPoint(metres(around.stops)))
    assert [stop.lat for stop in nowhere.stops] == [None] * 14


class TestLayout:
    @settings(max_examples=20)
    @given(st.sampled_from(sorted(SHAPES)), st.integers(1, 60))
    def test_it_meets_the_rules_of_spacing_and_density_inside_the_outline(self, name, depth_m):
        shape = SHAPES[name]
        volume_m3 = shape.area * depth_m

        wells = engine.propose_layout(LayoutRequest(outline=outline(shape), volume_m3=volume_m3)).wells

        positions = metres(wells)
        assert shape.buffer(0.02).contains(shapely.MultiPoint(positions))
        assert minimum_spanning_tree(distance_matrix(positions, positions)).max() <= 40
        assert shapely.MultiPoint(positions).buffer(28.3).area >= shape.area
        assert 1 < len(wells) / (max(volume_m3, shape.area * 10) / 7_646) < 2
        site = project(zones=[zone(shape) | {"volume_m3": volume_m3}], wells=wells)
        assert not codes(engine.eligibility(site), "blocking")

    @pytest.mark.parametrize(("lon", "lat"), [(179.9995, -16.8), (25, 69)])
    def test_it_works_across_the_date_line_and_far_north(self, lon, lat):
        corners = [(50 * cos(radians(angle)), 50 * sin(radians(angle))) for angle in (45, 135, 225, 315, 45)]
        ring = [
            ((lon + east / 111_320 / cos(radians(lat)) + 180) % 360 - 180, lat + north / 111_200)
            for east, north in corners
        ]

        layout = engine.propose_layout(LayoutRequest(outline={"coordinates": [ring]}))

        assert (layout.area_m2, len(layout.wells)) == (approx(5_000, rel=0.01), 9)

    @pytest.mark.parametrize(
        ("shape", "survey", "cause"),
        [
            (
                shapely.Polygon([(0, 0), (90, 90), (90, 0), (0, 90)]),
                {},
                "outline: the outline crosses itself",
            ),
            (shapely.box(0, 0, 5_000, 5_000), {}, "outline: it needs more than 10,000 wells"),
            (SHAPES["square"], {"area_m2": 20_000}, "area_m2: is 20,000, but the outline holds only 10,000"),
        ],
    )
    def test_what_cannot_be_laid_out_is_refused(self, shape, survey, cause):
        with pytest.raises(BadInputError, match=cause):
            engine.propose_layout(LayoutRequest(outline=outline(shape), **survey))
