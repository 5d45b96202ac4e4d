"""The reductions of the paper's Theorems 1 and 2, and seeded instances of them. See docs/paper.md."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from awns_opt.core.errors import InputError, quote, require_whole
from awns_opt.core.inputs.arguments import MAX_ITEMS, read_list
from awns_opt.core.instance import Instance
from awns_opt.core.numbers import read_number
from awns_opt.study.generators.disputes import Arguments

_DRAWN_K = 3
"""The least k at which the two plans in the proof of Theorem 2 differ in cost."""
_LARGEST_DRAWN = 100


def subset_sum_to_partition(numbers: Iterable[int], target: int, *, k: int = 3) -> tuple[int, ...]:
    """Reduce Balanced Subset Sum to 1/k-Balanced Partition, as the paper's Theorem 1 does.

    Half of the given numbers add up to `target` exactly if one in `k` of the numbers returned add up to half
    of their sum. The paper's "large enough" number X is the sum of the given numbers, plus 1.

    Parameters
    ----------
    numbers
        An even count of whole numbers, none below 0. They may repeat.
    target
        What half of them should add up to: a whole number from 0 to their sum.
    k
        At least 2. The subset sought in the result holds one in `k` of its numbers.

    Returns
    -------
    tuple[int, ...]
        `k * (n / 2 + 1)` numbers for `n` given ones. First come the given ones, each raised by 2X. Then come
        the paper's `c`, its dummies, which all equal X, and its `e`.

    Raises
    ------
    InputError
        If an argument is not as described, or the result would have more than 100,000 numbers.

    See Also
    --------
    partition_to_instance : The next step, from these numbers to a dispute.

    Examples
    --------
    Two of these four numbers add up to 5. So three of the nine returned add up to half of their sum.

    >>> from awns_opt.study import subset_sum_to_partition
    >>> numbers = subset_sum_to_partition([1, 2, 4, 7], 5, k=3)
    >>> numbers
    (31, 32, 34, 37, 55, 15, 15, 15, 6)
    >>> 31 + 34 + 55 == sum(numbers) / 2
    True
    """
    given = _read_numbers(numbers)
    if len(given) % 2:
        raise InputError(f"half of the numbers are chosen, so their count must be even, not {len(given)}")
    chosen, total = len(given) // 2, sum(given)
    wanted = _read_whole(target, "the target")
    if wanted > total:
        raise InputError(f"the target {wanted:,} is above the sum of all the numbers, {total:,}")
    require_whole(k, "k", 2, MAX_ITEMS)
    if k * (chosen + 1) > MAX_ITEMS:
        raise InputError(f"the result would have {k * (chosen + 1):,} numbers; the limit is {MAX_ITEMS:,}")

    large = total + 1
    dummies = (k - 2) * (chosen + 1)
    raised = [number + 2 * large for number in given]
    beside_the_chosen = (dummies + 1) * large - wanted
    beside_the_others = large - (total - wanted)
    return (*raised, beside_the_chosen, *[large] * dummies, beside_the_others)


def partition_to_instance(numbers: Iterable[int], *, k: int = 3) -> Instance:
    """Reduce 1/k-Balanced Partition to a dispute, as the paper's Theorem 2 does.

    The procedure can make the two agents level exactly if `n // k` of the `n` numbers add up to half of their
    sum. It then sells the items of such numbers. The paper's "large enough" number m is the sum of the
    numbers, plus 1. The paper takes that sum to be even; if it is odd, all the numbers are doubled first,
    which keeps the answer no.

    Parameters
    ----------
    numbers
        At least two whole numbers, none below 0. They may repeat.
    k
        From 2 to the count of the numbers. The subset sought holds one in `k` of them, rounded down.

    Returns
    -------
    Instance
        An item for each number, in their order, and then two large items. Every price is 0 and every cost 1,
        and the budget lets all items but one be sold.

    Raises
    ------
    InputError
        If an argument is not as described, or the values span more steps than the solvers can hold.

    See Also
    --------
    subset_sum_to_partition : The step before, which shows that this question about numbers is NP-hard.

    Examples
    --------
    Two of these six numbers, 5 and 7, add up to half of their sum. Of the next six, no two do.

    >>> from awns_opt import solve
    >>> from awns_opt.study import partition_to_instance
    >>> solve(partition_to_instance([2, 5, 3, 7, 3, 4], k=3), "d-c", max_d=0).plan.sold
    ('item 2', 'item 4')
    >>> solve(partition_to_instance([1, 5, 3, 10, 1, 4], k=3), "d-c", max_d=0).status.value
    'infeasible'
    """
    given = _read_numbers(numbers)
    require_whole(k, "k", 2, len(given))
    return Instance(**_dispute(given, k))


def _read_whole(value: object, what: str) -> int:
    number = read_number(value, what)
    if number.denominator != 1:
        raise InputError(f"{what} must be whole, not {quote(value)}")
    return int(number)


def _read_numbers(numbers: Iterable[int]) -> list[int]:
    listed = read_list(numbers, "the numbers")
    if len(listed) < 2:
        raise InputError(f"there must be at least two numbers, not {len(listed)}")
    return [_read_whole(number, f"number {place}") for place, number in enumerate(listed, 1)]


def _dispute(numbers: list[int], k: int, worthless_items: int = 0) -> Arguments:
    """The instance of Theorem 2. Items that are worth nothing to either agent change no welfare."""
    if sum(numbers) % 2:
        numbers = [2 * number for number in numbers]
    count, half, large = len(numbers), sum(numbers) // 2, sum(numbers) + 1
    chosen = count // k
    base = large * count
    like_the_others = half + (count - chosen) * large
    like_the_chosen = half + chosen * large
    padding, items = [0] * worthless_items, count + 2 + worthless_items
    return {
        "u1": [*(number + large for number in numbers), base, base, *padding],
        "u2": [*[0] * count, base + like_the_others, base + like_the_chosen, *padding],
        "prices": [0] * items,
        "costs": [1] * items,
        "budget": count + 1,
    }


def _theorem_1(solvable: bool, rng: np.random.Generator, items: int) -> Arguments:
    """Both reductions in turn. They give only every third number of items, so the rest is padding."""
    chosen = (items - 2) // _DRAWN_K - 1
    numbers = rng.integers(1, _LARGEST_DRAWN + 1, 2 * chosen).tolist()
    target = sum(rng.permutation(numbers)[:chosen].tolist())
    if not solvable:
        # Even numbers have no odd sum.
        numbers, target = [2 * number for number in numbers], 2 * target - 1
    reduced = subset_sum_to_partition(numbers, min(target, sum(numbers) - target), k=_DRAWN_K)
    return _dispute(list(reduced), _DRAWN_K, worthless_items=items - 2 - len(reduced))


def _theorem_2(solvable: bool, rng: np.random.Generator, items: int) -> Arguments:
    """The sum of two thirds of the numbers is broken at random places, to give the other third."""
    count = items - 2
    chosen = count // _DRAWN_K
    others = rng.integers(1, _LARGEST_DRAWN + 1, count - chosen).tolist()
    breaks = np.sort(rng.choice(sum(others) - 1, chosen - 1, replace=False)) + 1
    parts = np.diff([0, *breaks.tolist(), sum(others)]).tolist()
    numbers = rng.permutation([*others, *parts]).tolist()
    if not solvable:
        # All the numbers become even, and half of their sum odd.
        numbers = [2 * number for number in numbers]
        numbers[0] += 2
    return _dispute(numbers, _DRAWN_K)


REDUCTION_DRAWS: dict[str, Callable[[np.random.Generator, int], Arguments]] = {
    "theorem-1-yes": partial(_theorem_1, True),
    "theorem-1-no": partial(_theorem_1, False),
    "theorem-2-yes": partial(_theorem_2, True),
    "theorem-2-no": partial(_theorem_2, False),
}
REDUCTION_ITEMS = {
    "theorem-1-yes": (8, 10_000),
    "theorem-1-no": (8, 10_000),
    "theorem-2-yes": (5, MAX_ITEMS),
    "theorem-2-no": (5, MAX_ITEMS),
}
"""The fewest and the most items. With more, the values could span more steps than the solvers can hold."""
