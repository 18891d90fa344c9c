"""Graphs, arrays, frames and dicts in place of files."""

from __future__ import annotations

import datetime
from pathlib import Path
from typing import Any

import networkx
import numpy
import pandas
import pytest

import wardrop

RING, WEEKDAY = "networks/brussels-ring.graphml", "scenarios/weekday.ini"
LONG = pandas.DataFrame({"origin": [1], "destination": [2], "volume": [10]})


def flows(result: wardrop.Result) -> dict[str, float]:
    links = result.tables["links"]
    return dict(zip(links["link"], links["flow"]))


@pytest.mark.parametrize("demand", [
    numpy.array([[0, 10], [0, 0]]),
    numpy.array([[0, 0], [10, 0]], numpy.float32).T,
    [[0, 10], [0, 0]],
    pandas.DataFrame([[0, 10], [0, 0]]),
    pandas.DataFrame([[0, 0], [10, 0]], index=[2, 1], columns=["2", "1"]),
    pandas.DataFrame({"zone": [1, 2], "1": [0, 0], "2": [10, 0]}),
    LONG,
    LONG.astype(float),
    LONG[["volume", "destination", "origin"]],
    LONG.set_axis(["o_zone_id", "d_zone_id", "trips"], axis=1).set_axis([7]),
    LONG.set_index(["origin", "destination"]),
    LONG.set_index(["destination", "origin"])["volume"],
    LONG.pivot(index="origin", columns="destination", values="volume"),
    LONG.pivot(index="destination", columns="origin", values="volume"),
    {(1, 2): 10}])
def test_demand_in_any_form(two_roads: Any, demand: Any) -> None:
    assert flows(wardrop.solve(two_roads, demand=demand)) == pytest.approx({"fast": 6, "slow": 4})


@pytest.mark.parametrize("demand, message", [
    ([[0, -1], [0, 0]], "<demand>: the volume from 1 to 2 is -1"),
    ([[0, numpy.nan], [0, 0]], "from 1 to 2 is nan"),
    (numpy.ma.masked_array([[0, 1], [0, 0]], [[0, 1], [0, 0]]), "from 1 to 2 is nan"),
    (LONG.assign(volume=numpy.inf), "from 1 to 2 is inf"),
    (LONG.assign(volume="many"), "must be numbers"),
    (LONG.assign(origin=None), "is missing"),
    (LONG.assign(origin=3), 'unknown node "3"'),
    (numpy.ones((3, 3)), "3 rows but the network has 2 nodes"),
    (numpy.ones((2, 3)), "give a square array"),
    ({"cars": 1}, "for its keys"),
    ({(2, 1): 1}, "no route from 2 to 1")])
def test_bad_demand_is_refused(two_roads: Any, demand: Any, message: str) -> None:
    with pytest.raises(wardrop.InputError, match=message):
        wardrop.solve(two_roads, demand=demand)


def test_an_array_has_its_zones_in_rising_order_and_is_not_guessed_for_nodes() -> None:
    graph = networkx.DiGraph()
    graph.add_edge(10, 9, id="down", free_flow_time=1)
    graph.add_edge(9, 10, id="up", free_flow_time=1)
    with pytest.raises(wardrop.InputError, match="could be in either"):
        wardrop.solve(graph, demand=[[0, 5], [0, 0]])
    networkx.set_node_attributes(graph, {10: 10, 9: 9}, "zone_id")
    with pytest.warns(wardrop.AssumptionWarning, match="rising order, 9 to 10"):
        assert flows(wardrop.solve(graph, demand=[[0, 5], [0, 0]])) == {"up": 5, "down": 0}


def test_ids_stay_as_they_are() -> None:
    ids = ["007", "7", "1e3", "NA", 'a "b" <&>, é', 2**53 + 1, (0, 1)]
    graph = networkx.path_graph(ids, networkx.DiGraph)
    networkx.set_edge_attributes(graph, 1, "free_flow_time")
    demand = {(tail, head): 1 + i for i, (tail, head) in enumerate(graph.edges)}
    links = wardrop.solve(graph, demand=demand).tables["links"]
    assert list(links["from"]) == [str(id) for id in ids[:-1]]
    assert list(links["flow"]) == [1, 2, 3, 4, 5, 6]


def test_a_graph_gives_what_its_file_gives(monkeypatch: pytest.MonkeyPatch) -> None:
    expected = flows(wardrop.solve(RING, gap=1e-13))
    monkeypatch.chdir("networks")  # the graph names its matrix
    graph = networkx.read_graphml(Path(RING).name)
    assert flows(wardrop.solve(graph, gap=1e-13)) == pytest.approx(expected, abs=1e-3)


def test_an_undirected_graph_with_a_polynomial() -> None:
    graph = networkx.Graph()
    graph.add_edge("a", "b", free_flow_time=numpy.int64(1), coefficients=numpy.array([0, 2.0]),
                   name=None)
    links = wardrop.solve(graph, demand={("b", "a"): 3}).tables["links"]
    assert list(links["time"]) == [1, 19]


def test_a_graph_with_the_habits_of_osmnx() -> None:
    graph = networkx.MultiDiGraph(crs="epsg:4326", created_with="OSMnx 1.9.3", simplified=True)
    graph.add_node(101, x=4.35, y=50.85)
    graph.add_node(102, x=4.364, y=50.85)
    road = {"highway": "primary", "maxspeed": "60", "length": 1000.0, "oneway": True}
    graph.add_edge(101, 102, osmid=[1, 2], name=["High St", "Low St"], **road)
    graph.add_edge(102, 101, osmid=3, name="Back St", **road)
    graph.add_edge(102, 101, osmid=4, name=numpy.nan, **{**road, "maxspeed": "30"})
    links = wardrop.solve(graph, demand={(101, 102): 1}).tables["links"]
    assert list(links["link"]) == ["101-102-0", "102-101-0", "102-101-1"]
    assert list(links["name"])[1:] == ["Back St", ""]
    assert "High St" in links["name"][0]
    assert links["time"][2] > links["time"][1]


def test_a_dict_gives_what_its_file_gives() -> None:
    closed = {"run": {"base": Path(WEEKDAY), "at": datetime.time(8)},
              "change viaduct": {"links": ("viaduct-east", "viaduct-west"), "close": True,
                                 "start": "07:00", "duration": datetime.timedelta(hours=3)}}
    expected = wardrop.solve(RING, "scenarios/viaduct-closed.ini", at="08:00")
    assert flows(wardrop.solve(RING, closed)) == flows(expected)
    assert flows(expected)["viaduct-east"] == 0


def test_text_in_a_scenario_stays_text(two_roads: Any) -> None:
    two_roads.add_edge(1, 2, key="no #1; a=b", free_flow_time=0.5)
    for links in (["no #1; a=b"], ["no #1; a=b"] + [f"idle {i}" for i in range(150)]):
        two_roads.add_edges_from((2, 1, key, {"free_flow_time": 1}) for key in links[1:])
        scenario = {"change": {"links": links, "close": True}}
        assert flows(wardrop.solve(two_roads, scenario, demand=LONG))["fast"] == pytest.approx(6)
    with pytest.raises(wardrop.InputError, match="line break"):
        wardrop.solve(two_roads, {"run": {"gap": "1e-3\n[change]"}})
    with pytest.raises(wardrop.InputError, match="dict of dicts"):
        wardrop.solve(two_roads, {"gap": 1e-3})


def test_each_layer_has_its_own_matrix(two_roads: Any) -> None:
    scenario = {"class lorry": {"pce": 2}, "demand cars": {"matrix": LONG},
                "demand freight": {"class": "lorry", "matrix": [[0, 1], [0, 0]]}}
    result = wardrop.solve(two_roads, scenario, set={"demand.freight.matrix": {(1, 2): 5}})
    assert list(result.tables["links"]["time"]) == pytest.approx([12, 12])


def test_counts_as_a_frame() -> None:
    path = "scenarios/ring-counts.csv"
    counts = pandas.read_csv(path, comment="#", parse_dates=["time"])
    from_file, from_frame = (wardrop.track(RING, WEEKDAY, counts=each) for each in (path, counts))
    pandas.testing.assert_frame_equal(from_frame.tables["flows"], from_file.tables["flows"])


def test_a_series_is_forecast() -> None:
    times = pandas.date_range("2024-01-01", periods=24 * 21, freq=datetime.timedelta(hours=1))
    noise = numpy.random.default_rng(1).normal(0, 5, len(times))
    counts = pandas.Series(500 + 300 * numpy.cos(times.hour * numpy.pi / 12) + noise, times)
    table = wardrop.forecast(counts).tables["forecast"]
    assert (table["forecast"] - table["observed"]).abs().mean() < 10


def test_convert_saves_a_graph_and_a_matrix(two_roads: Any) -> None:
    wardrop.convert(two_roads, "roads.graphml")
    wardrop.convert(LONG, "trips.omx")
    assert flows(wardrop.solve("roads.graphml", demand="trips.omx"))["fast"] == pytest.approx(6)


def test_a_calibration_on_frames_leaves_a_scenario_that_runs() -> None:
    links = wardrop.solve(RING, growth="10%").tables["links"]
    counts = links.set_index("link")["flow"].rename("count").iloc[::4]
    trips = pandas.read_csv("networks/brussels-ring-commute.csv")
    wardrop.calibrate(RING, demand=trips, counts=counts, speeds="none", out="fit", no_plots=True)
    fitted = wardrop.solve(RING, "fit/calibrated.ini").tables["links"]
    assert fitted["flow"].sum() == pytest.approx(links["flow"].sum(), rel=0.02)


def test_an_area_may_be_a_shape() -> None:
    class Box:
        __geo_interface__ = {"type": "Polygon", "coordinates": [
            [(4.3, 50.82), (4.4, 50.82), (4.4, 50.87), (4.3, 50.87), (4.3, 50.82)]]}

    by_shape, by_corners = (flows(wardrop.solve(RING, {"change": {"area": area, "speed": 20}}))
                            for area in (Box(), (4.3, 50.82, 4.4, 50.87)))
    assert by_shape == by_corners != flows(wardrop.solve(RING))
