"""Threads keep their doubts apart, and leave the process as they found it."""

import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import pytest

from awns_opt.core.errors import InputWarning, PriceWarning, collected_warnings, warn
from awns_opt.study import worker
from awns_opt.study.settings import Settings
from awns_opt.study.sources import Source
from awns_opt.views.figures.canvas import canvas, inline_svg, save


def test_the_innermost_list_collects_and_nothing_is_issued():
    with warnings.catch_warnings(action="error"):
        with collected_warnings() as outer:
            warn("first")
            with pytest.raises(KeyError), collected_warnings() as inner:
                warn("second", PriceWarning)
                raise KeyError
            warn("third")
        with pytest.raises(InputWarning, match="fourth"):
            warn("fourth")
    assert [(type(doubt), str(doubt)) for doubt in inner] == [(PriceWarning, "second")]
    assert [str(doubt) for doubt in outer] == ["first", "third"]


def test_each_thread_collects_its_own_doubts():
    together = threading.Barrier(4, timeout=60)

    def doubts_of(name):
        with collected_warnings() as doubts:
            together.wait()
            warn(name)
            together.wait()
        return [str(doubt) for doubt in doubts]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(doubts_of, "abcd")) == [["a"], ["b"], ["c"], ["d"]]


def test_a_note_stays_with_its_file(monkeypatch):
    settings = Settings.read(generated=False, items=2, budgets="0", modes="avg/min")
    texts = {"shares": b"2 2\n\n0.4 0.6\n0.7 0.3\n\n1 1\n", "points": b"2 2\n\n400 600\n700 300\n\n1 1\n"}
    sources = [
        Source(f"{name}{number}.instance", data=data) for number in (1, 2) for name, data in texts.items()
    ]
    alone, filters = worker.run_sources(sources, settings), list(warnings.filters)
    together, valuations = threading.Barrier(4, timeout=60), worker.valuations_of

    def in_step(*arguments):
        together.wait()
        result = valuations(*arguments)
        together.wait()
        return result

    monkeypatch.setattr(worker, "valuations_of", in_step)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda source: worker.run_sources([source], settings)[0], sources)) == alone
    assert ["add up to 1" in output.notes for output in alone] == [True, False, True, False]
    assert warnings.filters == filters


def test_drawing_is_quiet_about_glyphs_without_a_filter(tmp_path):
    with warnings.catch_warnings(action="error"):
        filters = list(warnings.filters)
        with canvas(2, 1) as figure:
            assert warnings.filters == filters
            figure.suptitle("雪")
            assert "雪" in inline_svg(figure)
            for suffix in ("png", "pdf"):
                save(figure, tmp_path / f"a.{suffix}")
    with pytest.warns(UserWarning, match="Glyph"):
        figure.savefig(tmp_path / "theirs.png")


def test_drawing_from_threads_leaves_matplotlib_as_it_was():
    before, inside, first_left = matplotlib.rcParams["axes.grid"], threading.Event(), threading.Event()

    def second():
        with canvas(1, 1):
            inside.set()
            first_left.wait(60)

    with ThreadPoolExecutor(1) as pool:
        with canvas(1, 1):
            drawn = pool.submit(second)
            inside.wait(0.2)
        first_left.set()
        drawn.result()
    assert matplotlib.rcParams["axes.grid"] == before
