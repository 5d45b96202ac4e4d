"""Threads keep their doubts apart, and leave the process as they found it."""

import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

from awns_opt.core.errors import InputWarning, PriceWarning, collected_doubts, warn


def test_the_innermost_list_collects_and_nothing_is_issued():
    with warnings.catch_warnings(action="error"):
        with collected_doubts() as outer:
            warn("first")
            with pytest.raises(KeyError), collected_doubts() as inner:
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
        with collected_doubts() as doubts:
            together.wait()
            warn(name)
            together.wait()
        return [str(doubt) for doubt in doubts]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(doubts_of, "abcd")) == [["a"], ["b"], ["c"], ["d"]]
