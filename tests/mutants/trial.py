"""Runs the tests on mutants, cheaply.

pytest collects once and runs each test once, to learn what it costs and which lines it reaches.
Then each mutant gets a fork of that process, in which the mutated function is swapped in.
"""

import ast
import gc
import os
import resource
import signal
import subprocess
import sys
import time
from collections import Counter, defaultdict
from contextlib import contextmanager
from itertools import pairwise
from multiprocessing.process import BaseProcess
from pathlib import Path
from traceback import walk_stack
from types import FunctionType
from unittest.mock import patch

import psutil
import pytest
from hypothesis import Phase, settings

from tests.mutants.drawing import places_that_use, source_files, statements_at
from tests.mutants.probes import import_with_probes, module_name

PYTEST = ["-qq", "--no-header", "--no-summary", "--tb=no", "--assert=plain", "-p", "no:xdist"]
SLOWEST_TEST = 0.5  # seconds of CPU
EXAMPLES = 20  # for each property
MORE_MEMORY = 2**31
SURVIVED, FAILED = 0, 1
KILLER = Path("../last-test.txt").resolve()  # where a fork says which test it is running


class Referee:
    """A pytest plugin. It turns shrinking off, and ends a fork at its first failure."""

    def __init__(self, costs=None):
        self.costs, self.outcomes = costs, set()

    def pytest_sessionstart(self):
        phases = [Phase.explicit, Phase.generate]
        changes = {"phases": phases, "report_multiple_bugs": False, "max_examples": EXAMPLES}
        settings.register_profile("mutants", settings(), **changes)
        settings.load_profile("mutants")

    def pytest_runtest_logstart(self, nodeid):
        if self.costs is not None:
            signal.setitimer(signal.ITIMER_PROF, 2 + 5 * self.costs.get(nodeid, SLOWEST_TEST))
            signal.alarm(30)
            KILLER.write_text(nodeid)

    def pytest_collectreport(self, report):
        if self.costs is not None and report.failed:
            KILLER.write_text(next(test for test in self.costs if test.startswith(report.nodeid)))
            os._exit(FAILED)

    def pytest_runtest_logreport(self, report):
        self.outcomes.add(report.outcome)

    @pytest.hookimpl(tryfirst=True)
    def pytest_report_teststatus(self):
        return "", "", ""  # prints nothing

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        failed = call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception)
        if self.costs is not None and failed:
            os._exit(FAILED)


class Trial(Referee):
    """A pytest plugin that tries each mutant, and tells `report` its fate."""

    def __init__(self, mutants, seconds, report):
        super().__init__()
        self.mutants, self.seconds, self.report = mutants, seconds, report
        self.passing, self.cost, self.failing = {}, {}, []
        self.controlled, self.reached = set(), import_with_probes(source_files())
        self.reaching = defaultdict(set, {place: {"import"} for place in self.reached})
        # The function objects themselves, wherever their decorators have put them.
        self.functions = {
            (f.__code__.co_filename, f.__code__.co_name, f.__code__.co_firstlineno): f
            for f in gc.get_objects()
            if type(f) is FunctionType
        }

    def pytest_runtestloop(self, session):
        gc.freeze()
        self._measure(session.items)
        gc.freeze()
        for mutant in self.mutants:
            self.report(mutant, self._fate(mutant))
        return True

    def _measure(self, items):
        for item, following in pairwise([*items, None]):
            names = dict(item.dtest.globs) if hasattr(item, "dtest") else None
            self.reached.clear()
            self.outcomes.clear()
            start = time.process_time()
            with _skipping_slow_tests_and_processes():
                item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
            if names is not None:
                item.dtest.globs.update(names)  # a doctest forgets them when it has run
            if self.outcomes == {"passed"}:
                self.passing[item.nodeid] = item
                self.cost[item.nodeid] = time.process_time() - start
                for place in self.reached:
                    self.reaching[place].add(item.nodeid)
            elif "failed" in self.outcomes and time.process_time() - start < SLOWEST_TEST:
                self.failing.append(item.nodeid)

    def _reaching(self, path, lines):
        return {test for line in lines for test in self.reaching.get((path, line), ())}

    def _using(self, assignment):
        nodes = (node for node in ast.walk(assignment) if isinstance(node, ast.Name))
        names = [node.id for node in nodes if isinstance(node.ctx, ast.Store)]
        places = [place for name in names for place in places_that_use(name)]
        return {test for place in places for test in self.reaching.get(place, ())}

    def _tests_for(self, mutant):
        """The tests that reach the change, the cheapest first, as many as the time allows."""
        statement = mutant.statements[-1]
        if mutant.function is None or self._runs_on_import(mutant):
            lines = range(mutant.original.count("\n") + 1)
        elif statement is mutant.function:  # a default
            lines = range(statement.lineno, statement.end_lineno + 1)
        else:
            lines = [statement.lineno]
        tests = self._reaching(mutant.path, lines) & self.cost.keys()
        if mutant.function is None:
            tests = self._using(statement) & self.cost.keys() or tests
        # One more case of the same test tells less than the first case of another.
        cases, price = Counter(), {}
        for test in sorted(tests, key=self.cost.get):
            cases[name := test.partition("[")[0]] += 1
            price[test] = self.cost[test] * cases[name]
        chosen, spent = [], 0
        for test in sorted(price, key=price.get):
            if (spent := spent + self.cost[test]) > self.seconds:
                break
            chosen.append(test)
        return chosen

    def _runs_on_import(self, mutant):
        body = range(mutant.function.body[0].lineno, mutant.function.end_lineno + 1)
        return "import" in self._reaching(mutant.path, body)

    def _fate(self, mutant):
        tests = self._tests_for(mutant)
        swappable = mutant.function is not None and not self._runs_on_import(mutant)
        run = self._swap_in if swappable else self._import_anew
        KILLER.write_text("")
        status = _in_a_fork(run, mutant, mutant.source, tests)
        killer = KILLER.read_text()
        # A failure counts only if the same test, run in the same way, passes on the original.
        control = (killer, swappable)
        if status != SURVIVED and killer and control not in self.controlled:
            if _in_a_fork(run, mutant, mutant.original, [killer]) != SURVIVED:
                self.failing.append(killer)
                del self.cost[killer]
                return self._fate(mutant)
            self.controlled.add(control)
        if status in (-signal.SIGPROF, -signal.SIGALRM):
            return "timed out"
        return {SURVIVED: "survived", FAILED: "killed"}.get(status, "could not be run")

    def _swap_in(self, mutant, source, tests):
        module = sys.modules[module_name(Path(mutant.path))]
        first_line = min(node.lineno for node in [mutant.function, *mutant.function.decorator_list])
        old = self.functions[module.__file__, mutant.function.name, first_line]
        nodes = statements_at(source, mutant.function.lineno)
        definition = next(node for node in nodes if isinstance(node, ast.FunctionDef))
        definition.decorator_list, scope = [], dict(vars(module))
        exec(compile(ast.Module([definition], []), module.__file__, "exec"), scope)
        for part in ("__code__", "__defaults__", "__kwdefaults__"):
            setattr(old, part, getattr(scope[definition.name], part))
        self.costs, items = self.cost, [self.passing[test] for test in tests]
        for item, following in pairwise([*items, None]):
            item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
        return SURVIVED

    def _import_anew(self, mutant, source, tests):
        """For a constant, or other code that runs on import."""
        sys.dont_write_bytecode = True
        Path(mutant.path).write_text(source, encoding="utf-8")
        for name in [n for n in sys.modules if n.partition(".")[0] in ("wqtheory", "tests")]:
            del sys.modules[name]
        signal.setitimer(signal.ITIMER_PROF, 60)
        try:
            __import__("wqtheory.oracle")
        except Exception:
            return FAILED
        if not tests:
            return SURVIVED
        return pytest.main([*PYTEST, *tests], plugins=[Referee(self.cost)])


def _in_a_fork(run, mutant, source, tests):
    if (child := os.fork()) == 0:
        status = 99
        try:
            limit = psutil.Process().memory_info().vms + MORE_MEMORY
            resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
            status = run(mutant, source, tests)
        finally:
            os._exit(status)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if Path(mutant.path).read_text(encoding="utf-8") != mutant.original:
        Path(mutant.path).write_text(mutant.original, encoding="utf-8")
    return status


@contextmanager
def _skipping_slow_tests_and_processes():
    def skip(*_, **__):
        pytest.skip("not a quick test in this process")

    def skip_if_safe(_, frame):
        """Not within pytest's own work, nor within an import, which later tests will need."""
        callers = {caller.f_code.co_name for caller, _ in walk_stack(frame)}
        if "runtest" in callers and "_find_and_load" not in callers:
            skip()

    signal.signal(signal.SIGPROF, skip_if_safe)
    signal.signal(signal.SIGALRM, skip)
    with (
        patch.object(subprocess.Popen, "_execute_child", skip),
        patch.object(BaseProcess, "start", skip),
    ):
        signal.setitimer(signal.ITIMER_PROF, SLOWEST_TEST, SLOWEST_TEST / 2)
        signal.alarm(30)  # for a test that waits for the process which it was not given
        yield
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.alarm(0)
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
