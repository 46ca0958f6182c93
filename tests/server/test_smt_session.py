"""What a session answers after errors, and after its worker has been lost."""

import pytest

from slint_dsl.smtlib.escapes import Spelling
from slint_server.analysis.answering.options import Options
from slint_server.analysis.smt import jobs
from slint_server.analysis.wording.faults import OUT_OF_MEMORY
from slint_server.cli.smt import Dialogue
from slint_server.worker.process import JobFailedError
from slint_server.worker.smt import RemoteSession


class LocalWorker:
    """Runs jobs in this process. A command with `;kill` in it runs out of memory."""

    def __init__(self, *, forgetful):
        self.forgetful = forgetful
        self.is_kept = False

    def keep_process(self):
        self.is_kept = True

    def run(self, job, tell=None):
        if self.forgetful and not self.is_kept:
            jobs._session = None
        self.is_kept = False

        def tell_or_die(response):
            if ";kill" in next(commands).text:
                raise JobFailedError(OUT_OF_MEMORY)
            tell(response)

        commands = iter(getattr(job, "commands", ()))
        return job.run(None, tell_or_die)


@pytest.fixture(params=[False, True], ids=["one process", "a process for each job"])
def respond(request, capsys):
    def run(script):
        worker = LocalWorker(forgetful=request.param)
        Dialogue(RemoteSession(worker, Options(engine="cefa"), Spelling())).run([script])
        lines = capsys.readouterr().out.splitlines()
        return ["error" if line.startswith("(error") else line.strip() for line in lines]

    return run


def test_a_killed_command_costs_that_command_alone(respond):
    assert respond("""
        (declare-const n Int) (assert (> n 4)) (push 1) (assert (< n 6))
        (check-sat ;kill
        ) (get-info :reason-unknown) (check-sat)
        (get-model ;kill
        ) (get-value (n))
        (assert (> n 0)) (assert (= n 0) ;kill
        ) (assert (> n 1)) (check-sat) (pop 1) (check-sat)
        (check-sat-assuming ((< n 5))) (get-unsat-assumptions)
    """) == [
        *("unknown", "(:reason-unknown memout)", "sat", "error", "((n 5))"),
        *("error", "unknown", "sat", "unsat", "((< n 5))"),
    ]


@pytest.mark.parametrize(
    ("damaged", "expected"),
    [
        ("assert p)", "unknown"),
        (") asert p)", "unknown"),
        ("(assert) p)", "unknown"),
        ("(bad 1)", "unknown"),
        ("(let ((q p)) q)", "unknown"),
        ("((assert p))", "unknown"),
        ("(define-fun q () Bool (and p (assert p)))", "unknown"),
        ("push 1)", "unknown"),
        ("(get-value (q))", "sat"),
        ("(assert p))", "sat"),
        ("(set-logik ALL)", "sat"),
    ],
)
def test_text_that_may_have_been_an_assertion_rules_out_sat(respond, damaged, expected):
    declared = "(declare-const p Bool)(define-fun bad ((k Int)) Bool false)"
    *errors, verdict, after_reset = respond(f"{declared}{damaged}(check-sat)(reset)(check-sat)")
    assert (set(errors), verdict, after_reset) == ({"error"}, expected, "sat")


@pytest.mark.parametrize("damaged", ["pop 1)", "(declare-const n Int (pop 1))", "reset)"])
def test_text_that_may_have_been_a_pop_rules_out_unsat(respond, damaged):
    assert respond(f"(push 1)(assert false){damaged}(check-sat)")[-1] == "unknown"


@pytest.mark.parametrize(
    ("definition", "expected"),
    [
        ('(define-const p Bool (str.in_re "b" r))', ["sat"]),
        ('(define-fun s () RegLan (re.+ r))(define-fun p () Bool (str.in_re "b" s))', ["sat"]),
        ('(define-fun f ((x String)) Bool (str.in_re x r))(define-const p Bool (f "b"))', ["sat"]),
        ('(assert (not (! (str.in_re "b" r) :named p)))', ["sat"]),
        ('(assert (let ((s r)) (not (! (str.in_re "b" s) :named p))))', ["error", "unknown"]),
    ],
)
def test_a_popped_regex_is_gone_from_global_definitions(respond, definition, expected):
    script = f"""
        (set-option :global-declarations true) (declare-const r RegLan)
        (push 1) (assert (= r (str.to_re "a"))) {definition} (pop 1)
        (assert (= r (str.to_re "b"))) (assert p) (check-sat)
    """
    assert respond(script) == expected


def test_a_failed_definition_does_not_fall_back_on_another_solver_s_operator(respond):
    assert respond("""
        (define-fun-rec str.reverse ((s String)) String (str.reverse s))
        (assert (= (str.reverse "ab") "ab")) (check-sat)
    """) == ["error", "unknown"]


def test_a_model_gives_functions_and_any_term(respond):
    assert respond("""
        (declare-fun f (Int String) Int) (declare-const n Int) (declare-const c Unicode)
        (define-fun square ((k Int)) Int (* k k))
        (assert (= n 3)) (assert (= (f n "a") 5)) (assert (= (div n 0) 4))
        (assert (= c (seq.nth "b" 0)))
        (check-sat) (get-model)
        (get-value ((square (f (- (square 2) 1) "a")) (f 4 "a") (div 3 (- n n))))
    """) == [
        "sat",
        "(",
        '(define-fun f ((x!0 Int) (x!1 String)) Int (ite (and (= x!0 3) (= x!1 "a")) 5 0))',
        "(define-fun n () Int 3)",
        "(define-fun c () Unicode (_ Char 98))",
        ")",
        '(((square (f (- (square 2) 1) "a")) 25) ((f 4 "a") 0) ((div 3 (- n n)) 4))',
    ]


def test_a_core_may_rest_on_congruence(respond):
    assert respond("""
        (declare-fun f (Int) Int) (declare-const n Int) (assert (! (> n 0) :named idle))
        (assert (! (= n 1) :named one)) (assert (! (> (f n) (f 1)) :named more))
        (check-sat) (get-unsat-core)
    """) == ["unsat", "(one more)"]
