"""YAML aliases may repeat settings, but may not stand for more than a machine can hold."""

import pytest
from support.studies import faults

from salmonpva.base.config_files import read_yaml

# Small enough that a reader without the limits would finish, and fail the test.
NESTED = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(5)
)
LONG = f"a: &a {'x' * 20_000}\n"
REFUSED = {
    "as a value": (NESTED, "expands to over 200,000 values"),
    "as a key": (f"? {{{NESTED.strip().replace(chr(10), ', ')}}}\n: x\n", "over 200,000 values"),
    "a short list as a key": ("a: &a [x]\n? *a\n: x\n", "a list or a mapping is used as a key"),
    "long text": (f"{LONG}b: [{'*a, ' * 2000}]\n", "over 20,000,000 characters"),
    "long keys": (f"{LONG}b: [{'{*a : x}, ' * 2000}]\n", "over 20,000,000 characters"),
}


@pytest.mark.parametrize(("text", "message"), REFUSED.values(), ids=REFUSED)
def test_an_alias_that_stands_for_too_much_is_refused(tmp_path, text, message):
    (tmp_path / "config.yaml").write_text(text)
    assert message in faults(tmp_path / "config.yaml")


def test_ordinary_aliases_and_merges_are_read(tmp_path):
    file = tmp_path / "config.yaml"
    file.write_text("a: &a {x: &name n, y: 2}\nb: {<<: *a, y: 3, *name : 4}\n")
    assert read_yaml(file)["b"] == {"x": "n", "y": "3", "n": "4"}
