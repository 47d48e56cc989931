import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from salmonpva.pages.drawing.axes import Axis
from salmonpva.pages.drawing.looks import BLUE
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture

FISH = st.lists(st.sampled_from([0.0, np.nan]) | st.floats(0.5, 1e12), max_size=6).map(np.array)


@given(FISH, st.sampled_from(["linear", "fish"]))
def test_an_axis_holds_every_value_and_its_ticks_say_where_they_are(values, scale):
    axis = Axis(scale=scale).around(values)
    places = axis.place(values[np.isfinite(values)])
    assert ((places >= 0) & (places <= 1)).all()
    for tick, label in axis.marks(5):
        read = label.replace(",", "").replace("−", "-").replace("M", "e6").replace("bn", "e9")
        assert float(read) == pytest.approx(tick, rel=1e-3)
        assert -1e-6 <= axis.place(tick) <= 1 + 1e-6


def test_a_log_axis_puts_powers_of_ten_evenly():
    assert Axis("", 1, 1000, "log").place([1, 10, 100, 1000]) == pytest.approx(np.arange(4) / 3)


@given(FISH)
def test_any_values_and_any_text_give_a_well_formed_drawing(values):
    panel = Panel(Axis("a < b & c"), Axis("</svg>", scale="fish"))
    panel.line(np.arange(values.size), values, BLUE, key="<script>")
    panel.dots(np.arange(values.size), values, BLUE)
    drawn = picture([panel], "", "").svg
    texts = set(map(str.strip, ElementTree.fromstring(f"<all>{drawn}</all>").itertext()))
    assert {"a < b & c", "</svg>", "<script>"} <= texts
    assert not re.search(r"nan|inf", drawn)
