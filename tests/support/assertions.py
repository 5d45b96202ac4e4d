"""What a solution of each kind of method must satisfy."""

from awns_opt import solve


def assert_exact(solution, rank):
    assert solution.rank == rank
    assert solution.status == ("optimal" if rank else "infeasible")
    assert solution.bound == solution.value
    assert solution.ties_broken == bool(rank)


def assert_guarantee(instance, plans, epsilon, optimum, problem="rho", **options):
    solution = solve(instance, problem, method="fptas", plans=plans, epsilon=epsilon, **options)
    if optimum is None:
        assert solution.status == "infeasible"
        return solution
    assert solution.status == "approximate"
    if problem == "rho":
        assert 1 <= solution.bound <= optimum <= solution.value <= (1 + epsilon) * solution.bound
    else:
        first, second = instance.entitlements
        degree = sum((first / second).as_integer_ratio()) if problem == "nash" and first != second else 1
        assert solution.value <= optimum <= solution.bound <= (1 + epsilon) ** degree * solution.value
    assert plans != "aw" or solution.plan.aw_derived
    return solution
