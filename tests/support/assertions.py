"""What a solution of each kind of method must satisfy."""

from awns_opt import solve


def assert_exact(solution, rank):
    assert solution.rank == rank
    assert solution.status == ("optimal" if rank else "infeasible")
    assert solution.bound == solution.value
    assert solution.ties_broken == bool(rank)


def assert_guarantee(instance, plans, epsilon, optimum):
    solution = solve(instance, method="fptas", plans=plans, epsilon=epsilon)
    if optimum is None:
        assert solution.status == "infeasible"
    else:
        assert solution.status == "approximate"
        assert 1 <= solution.bound <= optimum <= solution.value <= (1 + epsilon) * solution.bound
        assert plans == "cut" or solution.plan.aw_derived
    return solution
