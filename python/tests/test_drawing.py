import base64
import json
import pickle
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

import fleetbound
from fleetbound import InputError, Result, Route

HOSTILE = '<script>alert("$x$")</script><img src=x onerror=alert(1)>&amp;'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.images = [], "", []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        if tag == "img":
            self.images.append(base64.b64decode(dict(attributes)["src"].partition(",")[2]).decode())

    def handle_data(self, data):
        self.text += data


def test_a_result_draws_itself(shops):
    result = fleetbound.solve(shops)
    page = Page(result._repr_html_())
    assert page.text.startswith("optimal: cost 125.00")
    assert page.tags.count("tr") == 1 + len(result.routes)
    assert page.images == [result.svg()]
    assert ElementTree.fromstring(result.svg()).tag == "{http://www.w3.org/2000/svg}svg"


def test_names_stay_text(shops):
    shops["name"] = shops["customers"][1]["id"] = shops["vehicle_types"][1]["name"] = HOSTILE
    for answer in (fleetbound.solve(shops), fleetbound.check(shops, [[1], [3]])):
        page = Page(answer._repr_html_())
        assert HOSTILE in page.text
        assert "script" not in page.tags
        assert len(page.images) == bool(answer.routes)
        for image in page.images:
            assert not any(
                node.tag.endswith(("script", "img")) for node in ElementTree.fromstring(image).iter()
            )


def test_the_map_is_of_the_instance_as_it_was_solved(shops, tmp_path):
    path = tmp_path / "shops.json"
    path.write_text(json.dumps(shops))
    results = [fleetbound.solve(shops), fleetbound.solve(path)]
    maps = [result.svg() for result in results]
    path.unlink()
    shops["customers"].clear()
    assert [pickle.loads(pickle.dumps(result)).svg() for result in results] == maps


def test_figures_and_reports(shops, tmp_path):
    result = fleetbound.solve(shops, report=tmp_path / "solve.html", plot=tmp_path / "run.pdf", trace=True)
    verdict = fleetbound.check(shops, result, report=tmp_path / "check.html")
    result.report(tmp_path / "later.html")
    verdict.plot(tmp_path / "map.png")
    for name in ("solve", "check", "later"):
        assert "125.00" in (tmp_path / f"{name}.html").read_text()
    assert (tmp_path / "run.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(InputError, match=r"\.svg"):
        result.plot(tmp_path / "map.gif")


def test_no_plan_shows_the_reason(shops):
    shops["customers"][2]["demand"] = 41
    result = fleetbound.solve(shops)
    assert Page(result._repr_html_()).text.startswith(f"infeasible: {result.reason}solve with partial=True")
    with pytest.raises(InputError, match="no valid plan"):
        result.svg()


def test_a_long_plan_without_its_instance():
    page = Page(Result(status="feasible", routes=[Route(customers=["a"])] * 60)._repr_html_())
    assert "No map" in page.text
    assert page.text.endswith("The first 50 of 60 routes.")
    assert page.tags.count("tr") == 51


def test_a_long_list_of_violations(hard):
    page = Page(fleetbound.check(hard, [[1]])._repr_html_())
    assert page.text.startswith("invalid: 199 violationscustomer 2")
    assert page.text.endswith("and 149 more")


@pytest.mark.parametrize(
    ("cost", "bound", "gap", "text"),
    [
        (3185.096, 3100.999, 0.026401, "cost 3,185.10, lower bound 3,100.99, gap 2.65%"),
        (0.0012345, 0.0011499, 0.07, "cost 0.00123, lower bound 0.00114, gap 7.00%"),
        (1e30, 0, 1, "cost 1" + ",000" * 10 + ".00, lower bound 0.00, gap 100.00%"),
    ],
)
def test_rounding_never_flatters(cost, bound, gap, text):
    assert str(Result(status="feasible", cost=cost, lower_bound=bound, gap=gap)) == f"feasible: {text}"
