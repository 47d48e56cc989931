from html import unescape

import pytest

from salmonpva.pages.text import tidied

LONG = "Willamette" * 5


@pytest.mark.parametrize(
    "page",
    [
        f'<a href="{LONG}" title="a > {LONG}">Alder</a>',
        f"<script>if (a < b) {LONG}()</script><style>.{LONG} {{}}</style><title>{LONG}</title>",
        "<td>1,000,000,000–20,000,000,000</td><td>natural-origin-spawner-abundance</td>",
        "<p>O&#39;Neil&#39;s&amp;O&#39;Hara&#39;s</p>",
    ],
)
def test_markup_numbers_and_ordinary_words_are_left_alone(page):
    assert tidied(page) == page


def test_a_long_word_stays_the_same_text_and_never_becomes_markup():
    word = "&lt;script&gt;R&amp;D&#39;s" * 9
    pieces = tidied(word).split("<wbr>")
    assert len(pieces) > 9
    assert "".join(pieces) == word
    assert "".join(map(unescape, pieces)) == unescape(word)
