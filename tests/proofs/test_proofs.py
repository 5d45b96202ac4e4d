"""Making proofs. test_checker.py has the false ones."""

import hashlib
import json
import os
import random
import subprocess
import sys

import pytest

from awns_opt import InputError, Instance, SolverError, check_proof, compare, solve
from awns_opt.api import certify
from awns_opt.proofs import checker, search
from awns_opt.proofs.numpy_rules import NumpyRules
from awns_opt.solvers.knapsack.bounds import System
from awns_opt.study import generate
from tests.support import brute
from tests.support.cases import DATA, EXAMPLES, KINDS, ROOT, TERMS, draw, estate, goals, known, with_terms


def assert_proved(instance, problem, **options):
    proof = json.loads(json.dumps(solve(instance, problem, prove=True, **options).proof))
    rank = brute.best_rank(instance, problem, **options)
    assert proof["claim"]["rank"] == (rank and [*map(str, rank)])
    assert check_proof(proof).ok
    return proof


def kinds_of(proof):
    return {step[0] for steps in proof["steps"]["cases"].values() for step in steps}


@pytest.mark.parametrize("kind", KINDS)
def test_every_problem_and_family(kind):
    rng = random.Random(kind)
    for instance in (draw(kind, 6, 0), with_terms(kind, 5, 1)):
        for problem, options in rng.sample([*goals(instance, 0)], 9):
            assert_proved(instance, problem, **options)


@pytest.mark.parametrize("term", TERMS)
def test_each_term(term):
    instance = with_terms("repeats", 5, 3, [term])
    for problem, options in random.Random(term).sample([*goals(instance, 0)], 5):
        assert_proved(instance, problem, **options)


def test_money_fractions_and_floors():
    def dispute(worth):
        money = {"prices": [1.5 * worth, worth / 4, worth, 0], "cash": worth / 2, "can_pay": (0, worth / 8)}
        costs = {"costs": [0.5, 1, "inf", 0], "budget": 1.2}
        return Instance(["7/3", 2.5, 1, -1], [2, 2, "11/6", -1], **money, **costs, point_value=worth)

    ranks = []
    for floors in ((0, 0), (2.9, 0), (9, 9)):
        ranks.append(assert_proved(dispute(1), "d", at_least=floors)["claim"]["rank"])
        assert solve(dispute(100), "d", at_least=floors, prove=True).proof["claim"]["rank"] == ranks[-1]
    assert ranks[0] != ranks[1] and ranks[2] is None


def test_nash_with_the_finest_entitlements():
    assert_proved(Instance([6, 4, 3], [5, 5, 3], prices=[5, 1, 3], entitlements=(499, 501)), "nash")


def test_the_sentence_names_the_plan_the_instance_and_its_terms():
    instance = Instance([9, 1], [5, 5], entitlements=(9, 1), assigned={"item 1": "Agent 1"})
    proof = solve(instance, "maximin", prove=True).proof
    plan, data = (
        hashlib.sha256(json.dumps(part, sort_keys=True).encode()).hexdigest()
        for part in ({"sold": [], "bundles": [["item 1"], ["item 2"]]}, instance.to_dict())
    )
    assert check_proof(proof).claim == (
        f"for maximin over the plans that the procedure makes, plan {plan} is optimal: highest standing of "
        "the worse-off 5, then highest standing of the better-off 25, then least cost 0. "
        "'Agent 1' gets 'item 1'; 'Agent 2' gets 'item 2'; sold: nothing. "
        f'Instance {data} has 2 items, budget "inf", entitlements [9, 1], 1 assigned.'
    )


def test_the_sentence_says_who_takes_a_debt_and_what_is_sold():
    instance = Instance(
        [9, 1, 20, -1], [1, 9, 20, -5], prices=[0, 0, 20, 0], items=["desk", "lamp", "car", "loan"]
    )
    claim = check_proof(solve(instance, prove=True).proof).claim
    assert "'Agent 1' gets 'desk', 'loan'; 'Agent 2' gets 'lamp'; sold: 'car'." in claim


def test_the_sentence_shows_the_start_of_a_long_plan():
    items = ["x" * 5000, *(f"lot {number}" for number in range(1, 22))]
    instance = Instance([1] * 12 + [0] * 10, [0] * 12 + [1.2] * 10, items=items)
    claim = check_proof(solve(instance, prove=True).proof).claim
    assert f"'Agent 1' gets '{'x' * 60}'..., 'lot 1', " in claim
    assert "'lot 9' and 2 more; 'Agent 2' gets 'lot 12', " in claim
    assert "'lot 21'; sold: nothing." in claim


@pytest.mark.parametrize("pareto_optimal", [False, True])
def test_the_sentence_does_not_call_the_best_of_the_front_optimal(pareto_optimal):
    claim = check_proof(solve(estate(), "d", pareto_optimal=pareto_optimal, prove=True).proof).claim
    assert ("is best among the undominated: least d" in claim) == pareto_optimal
    assert ("is optimal" in claim) != pareto_optimal


def test_the_front_with_and_without_a_rival():
    rivals = set()
    for seed, problem in enumerate(["d", "rho", "d", "rho", "nash", "maximin"] * 2):
        options = {"plans": ("aw", "cut", "any")[seed % 3], "pareto_optimal": True}
        rivals.add(
            len(
                assert_proved(draw("wild" if seed % 2 else "heavy", 5, seed), problem, **options)["steps"][
                    "rivals"
                ]
            )
        )
    assert rivals == {0, 1}


def test_nothing_is_left_to_divide():
    assert_proved(Instance([3, 1], [1, 2], assigned={"item 1": "Agent 1", "item 2": "Agent 2"}), "nash")


def test_branches_alone_would_do(monkeypatch):
    monkeypatch.setattr(search.StepFinder, "_exhaustion", lambda *_: None)
    monkeypatch.setattr(search, "FEWEST_TO_COUNT", 0)
    kinds = set()
    for seed, problem in enumerate(["d", "rho", "nash", "maximin"]):
        kinds |= kinds_of(assert_proved(draw("no-revenue", 7, seed), problem))
    assert kinds >= {"item", "count"}


@pytest.mark.parametrize(
    ("generator", "step"), [("strong", "count"), ("weak", "exhaust"), ("spanner", "round")]
)
def test_hard_knapsacks(generator, step):
    assert step in kinds_of(solve(generate(generator, items=200, seed=0).instance(), "d", prove=True).proof)


def test_any_exact_method(method):
    assert check_proof(solve(estate(), method=method, prove=True).proof).ok


def test_the_value_alone():
    solution = solve(draw("house", 60, 0), "d", tie_break=False, prove=True)
    assert solution.proof["claim"]["rank"] == [str(solution.value)]
    assert "ties are not proved" in check_proof(solution.proof).claim


def test_why_there_is_none(monkeypatch):
    assert solve(estate()).proof is None
    rough = solve(estate(), method="fptas", prove=True)
    assert (rough.proof, rough.note) == (
        None,
        "there is no proof: only an exact method's answer can have one",
    )
    assert "time limit" in solve(draw("no-revenue", 40, 0), time_limit=1e-9, prove=True).note
    fine = solve(Instance([6, 4], [5, 5]), "d-c", max_d=f"{10**200 + 1}/{10**200}", prove=True)
    assert (fine.status, fine.proof) == ("optimal", None) and "too long" in fine.note
    with pytest.raises(InputError, match="prove=True"):
        check_proof(rough.proof)
    monkeypatch.setattr(checker, "MOST_WORK", 10**6)
    subset_sum = solve(draw("no-revenue", 20, 0), prove=True)
    assert (subset_sum.status, subset_sum.proof) == ("optimal", None)
    assert "limit of 1,000,000 operations" in subset_sum.note


def test_a_proof_just_past_the_checkers_limit_is_no_fault(monkeypatch):
    monkeypatch.setattr(search.SearchMeter, "spend", lambda *_: None)
    monkeypatch.setattr(checker, "MOST_WORK", 1000)
    assert solve(estate(), prove=True).note.endswith("it takes more than 1,000 operations")


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_TOKENS"])
def test_no_proof_is_given_whose_file_the_checker_would_not_open(limit, monkeypatch):
    monkeypatch.setattr(checker, limit, 50)
    solution = solve(estate(), prove=True)
    assert solution.proof is None and "its file would pass" in solution.note


def test_ctrl_c_during_a_proof_keeps_the_answer(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(search.StepFinder, "steps_for", interrupt)
    solution = solve(draw("house", 80, 0), prove=True, certify=True)
    assert (solution.status, solution.proof, solution.certificate.confirmed) == ("optimal", None, False)
    assert "interrupt" in solution.note
    with pytest.raises(KeyboardInterrupt):
        compare(draw("house", 80, 0))


def test_a_wrong_bound_in_the_solver_gets_no_proof(monkeypatch):
    instances = [draw(generator, 40, seed) for generator in ("points", "house") for seed in range(8)]
    truths = [solve(instance).rank for instance in instances]
    honest = System.raise_lower_bounds

    def too_high(system, surrogate):
        honest(system, surrogate)
        system.lower_bounds += 1000 + abs(system.lower_bounds) / 10

    monkeypatch.setattr(System, "raise_lower_bounds", too_high)
    wrong = [
        each
        for each, truth in zip(instances, truths, strict=True)
        if solve(each, method="knapsack").rank != truth
    ]
    assert len(wrong) >= 4
    for instance in wrong:
        with pytest.raises(SolverError, match="a plan refutes that"):
            solve(instance, method="knapsack", prove=True)
    with pytest.raises(SolverError):
        solve(wrong[0], method="knapsack", certify=True)


def test_a_proof_that_fails_the_checker_is_never_a_file(monkeypatch, awns, tmp_path):
    monkeypatch.setattr(search.StepFinder, "steps_for", lambda *_: [])
    code, out, err = awns("solve", EXAMPLES / "estate.csv", "--proof", tmp_path / "proof.json")
    assert (code, out, [*tmp_path.iterdir()]) == (1, "", [])
    assert "its proof fails (the steps leave '1 gives" in err


def test_certify_and_compare_use_a_proof_where_enumeration_is_slow(monkeypatch):
    monkeypatch.setattr(certify, "run_exactly", None)
    solution = solve(draw("points", 1000, 0), certify=True)
    assert (solution.certificate.confirmed, solution.certificate.by, solution.proof) == (True, "proof", None)
    assert all(row.certified for row in compare(draw("house", 80, 0)).rows)


@pytest.mark.parametrize("kind", ["points", "huge", "near-ratios", "agreed"])
def test_the_numpy_rules_give_the_checkers_nodes(kind):
    rng, kept = random.Random(kind), 0
    for plans in ("aw", "cut", "any"):
        proof = solve(with_terms(kind, 9, 0), plans=plans, prove=True).proof
        read = checker.read_proof(proof)
        model = checker.Model(read.instance, read.problem)
        for name, case in checker.cases_of(model, read.claim).items():
            own = [step[1] for step in proof["steps"]["cases"][name] if step[0] == "bound"]
            drawn = [
                [rng.choice([0, 0, 1, 2**70 + 1]) for _ in range(case.constraint_count)] for _ in range(4)
            ]
            for numbers in (each for each in own + drawn if len(each) == case.constraint_count):
                multipliers = checker.read_multipliers(numbers)
                plain = checker.Rules(model, checker.Meter())
                fast = NumpyRules(model, checker.Meter())
                cut = rng.choice(case.cuts)
                assert fast.bound_cuts(case, multipliers) == plain.bound_cuts(case, multipliers)
                here, *others = plain.cut(case, cut)
                left = plain.bound_fates(here, multipliers)
                assert fast.cut_and_bound(case, cut, multipliers) == (left, others)
                assert fast.meter.work >= plain.meter.work
                kept += bool(left)
    assert kept


def stand_alone(*arguments):
    command = [sys.executable, "-I", "-S", ROOT / "awns_opt" / "proofs" / "checker.py", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert not done.stderr
    return done.returncode, done.stdout


def test_ten_thousand_items_on_a_bare_python(awns, tmp_path):
    house, path = tmp_path / "house.json", tmp_path / "proof.json"
    awns("generate", "--family", "house", "--items", "10000", "--seed", "1", "-o", house)
    assert awns("solve", house, "--proof", path, "--json")[0] == 0
    code, out = stand_alone(path)
    assert (code, out.startswith("Verified: for rho over"), "10,000 items" in out) == (0, True, True)
    proof = json.loads(path.read_text())
    assert 20 * len(json.dumps(proof["steps"])) < len(json.dumps(proof["instance"]))


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("red\x1b[31m\x9b2J\x7f", r"'red\x1b[31m\x9b2J\x7f'"),
        ("a\r\nVerified:\u2028", r"'a\r\nVerified:\u2028'"),
        ("\u202eright to left", r"'\u202eright to left'"),
        ("half a pair \ud800", r"'half a pair \ud800'"),
        ("a'; sold: \"b", r"""'a\'; sold: "b'"""),
    ],
    ids=["escape", "new line", "direction", "surrogate", "quotes"],
)
def test_a_name_cannot_steer_a_terminal(name, shown, awns, tmp_path):
    instance = Instance([6, 4], [4, 6], items=["NAME", "other"], agents=["NAME", "Belle"])
    text = json.dumps(solve(instance, prove=True).proof)
    (path := tmp_path / "proof.json").write_text(text.replace('"NAME"', json.dumps(name)))
    code, out = stand_alone(path)
    assert (code, out) == awns("check", path)[:2]
    assert code == 0 and f"{shown} gets {shown};" in out
    assert out.removesuffix("\n").isprintable()


def test_a_name_that_the_encoding_of_a_pipe_lacks(tmp_path):
    proof = solve(Instance([6, 4], [4, 6], agents=["Zoë", "Belle"]), prove=True).proof
    assert "'Zoë' gets" in check_proof(proof).claim
    (path := tmp_path / "proof.json").write_text(json.dumps(proof))
    command = [sys.executable, "-P", "-S", checker.__file__, path]
    assert "'Zoë' gets".encode() in subprocess.check_output(
        command, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )


def test_exit_codes(awns, tmp_path):
    path, proof = tmp_path / "proof.json", solve(estate(), prove=True).proof
    false = proof | {"instance": estate(budget=6).to_dict() | {"prices": [50, 50, 50, 50, 50, 50]}}
    for text, code in (
        (json.dumps(proof), 0),
        (json.dumps(false), 1),
        (json.dumps(proof)[:-9], 2),
        ("{}", 2),
    ):
        path.write_text(text)
        assert awns("check", path)[0] == stand_alone(path)[0] == code
    assert awns("check", tmp_path / "missing.json")[0] == stand_alone(tmp_path)[0] == 2
    assert stand_alone() == (2, "NOT verified: usage: python3 checker.py PROOF.json\n")


def test_the_command_writes_a_proof_of_infeasibility_or_says_why_not(awns, tmp_path):
    file, path = tmp_path / "instance.json", tmp_path / "proof.json"
    file.write_text(json.dumps(known("proposition-3").to_dict()))
    assert awns("solve", file, "--envy-free", "--proof", path)[0] == 3
    assert "envy_free true, no plan qualifies" in json.loads(awns("check", path, "--json")[1])["claim"]
    before = path.read_text()
    code, _, err = awns("solve", file, "--method", "fptas", "--proof", path)
    assert (code, path.read_text(), "was not written" in err) == (0, before, True)
    assert awns("solve", file, "--envy-free", "--proof", "-")[1] == before
    assert awns("solve", file, "--proof", file)[0] == 2


def test_a_proof_from_standard_input():
    command, text = (
        [sys.executable, "-m", "awns_opt", "check", "-"],
        (DATA / "proof_format_1.json").read_text(),
    )
    assert subprocess.check_output(command, input=text, text=True, cwd=ROOT).startswith("Verified")


def test_the_stored_sample_holds():
    path = DATA / "proof_format_1.json"
    assert kinds_of(json.loads(path.read_text())) == set(checker.KINDS)
    assert check_proof(path).ok
