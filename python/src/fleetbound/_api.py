"""The package's functions: each is one command of the program."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar, Unpack

from . import _options
from ._answer import Answer
from ._errors import FleetboundError, InputError
from ._files import File, UserFile, temporary_folder
from ._model import Instance, place_ids
from ._options import BoundOptions, CheckOptions, Progress, ReadOptions, SolveOptions, VerifyOptions
from ._plans import IdsOfInstance, plan_file
from ._process import Outcome, Run
from ._results import PlanCheck, Result, Verification
from ._source import Source, source_of
from ._values import Document, FilePath, describe, is_list, is_path

# The other packages' classes cannot be named here, as none of them needs to be installed.
AnyInstance: TypeAlias = Instance | FilePath | Mapping[str, Any] | object
AnyPlan: TypeAlias = Answer | FilePath | Iterable[Any] | object
SomeAnswer = TypeVar("SomeAnswer", bound=Answer)

# What check says once for all plans, and each PlanCheck repeats.
SHARED_BY_PLANS = ("lower_bound", "best_cost", "best_routes", "method", "seconds", "fault", "warnings")


def read(instance: AnyInstance, **options: Unpack[ReadOptions]) -> Instance:
    """Returns an instance as the program understands it, or raises InputError.

    Here and in the other functions, an instance is an Instance, the path of a file in any format, a dict
    in the JSON format, a dict from vrplib.read_instance, PyVRP's ProblemData or Model, or a DataFrame
    of customers. With a table of customers, `fleet` and `distances` are paths or DataFrames, and
    `distances` may be a NumPy matrix in the order of the DataFrame's rows.
    """
    _options.refuse_unknown("read", options, ReadOptions)
    return Instance.from_dict(source_of(instance, options).document(warn=True))


def solve(instance: AnyInstance, **options: Unpack[SolveOptions]) -> Result:
    """Finds a plan, and a lower bound on the cost of any plan.

    The options are the flags of `fleetbound solve`, such as time_limit (in seconds, 60 by default), gap,
    method, threads and seed. `progress` is called with a Progress at each improvement, and may raise
    StopIteration to end the run. That and Ctrl-C return the best so far, marked as `interrupted`.
    An infeasible instance is no error, but a Result with that status; partial=True then makes every
    customer optional, and serves as many as possible.
    """
    _options.refuse_unknown("solve", options, SolveOptions)
    return _result("solve", instance, options)


def bound(instance: AnyInstance, **options: Unpack[BoundOptions]) -> Result:
    """Proves a lower bound alone. The options are the flags of `fleetbound bound`, and `progress`."""
    _options.refuse_unknown("bound", options, BoundOptions)
    return _result("bound", instance, options)


def check(
    instance: AnyInstance, routes: AnyPlan, *, bound: bool = True, **options: Unpack[CheckOptions]
) -> PlanCheck:
    """Says whether a plan is valid, what it costs and, unless bound is False, how far it is from optimal.

    A plan is a list of routes, a Result, the path of a file, a dict from vrplib.read_solution, or PyVRP's
    Solution or Result. In a route, a string is a customer's id and an integer its row in a matrix:
    its position from 1, where there is one depot.
    An invalid plan is no error, but a PlanCheck with violations.
    """
    _options.refuse_unknown("check", options, CheckOptions)
    return _check(instance, {"routes": routes}, bound, options)[0]


def check_all(
    instance: AnyInstance, plans: Iterable[AnyPlan], *, bound: bool = True, **options: Unpack[CheckOptions]
) -> list[PlanCheck]:
    """Checks several plans as `check` does, and bounds the instance only once."""
    _options.refuse_unknown("check_all", options, CheckOptions)
    if not is_list(plans):
        raise InputError(f"plans: expected a list of plans, found {describe(plans)}")
    labelled = {f"plans[{at}]": plan for at, plan in enumerate(plans)}
    return _check(instance, labelled, bound, options) if labelled else []


def verify(instance: AnyInstance, certificate: FilePath, **options: Unpack[VerifyOptions]) -> Verification:
    """Proves again what solve(certificate=path) wrote, with none of the solver's code."""
    _options.refuse_unknown("verify", options, VerifyOptions)
    if not is_path(certificate):
        raise InputError(f"certificate: expected a path, found {describe(certificate)}")
    outcome = _run(["verify"], source_of(instance, options), options, [UserFile(certificate)])
    verification = Verification.from_dict(_answer(outcome))
    verification.interrupted = outcome.interrupted
    return verification


def _result(command: str, instance: AnyInstance, options: Mapping[str, Any]) -> Result:
    source = source_of(instance, options)
    start = options.get("start")
    start_file = None if start is None else plan_file(start, "start", _ids_of(source))
    kept = source.snapshot()
    outcome = _run([command, "--progress=json"], source, options, [], start_file)
    if outcome.error and outcome.answer:
        outcome.error.result = _completed(Result.from_dict(outcome.answer), kept, outcome)
    return _completed(Result.from_dict(_answer(outcome)), kept, outcome)


def _check(
    instance: AnyInstance, plans: Mapping[str, AnyPlan], bound: bool, options: Mapping[str, Any]
) -> list[PlanCheck]:
    source = source_of(instance, options)
    ids = _ids_of(source)
    files = [plan_file(plan, label, ids) for label, plan in plans.items()]
    kept = source.snapshot()
    outcome = _run(["check", "--progress=json", *([] if bound else ["--no-bound"])], source, options, files)
    answer = _answer(outcome)
    shared = {name: answer[name] for name in SHARED_BY_PLANS if answer.get(name) is not None}
    for plan in answer["plans"]:
        del plan["file"]
    return [_completed(PlanCheck.from_dict(shared | plan), kept, outcome) for plan in answer["plans"]]


def _ids_of(source: Source) -> IdsOfInstance:
    return functools.cache(lambda: place_ids(source.document(warn=False)))


def _run(
    command: list[str],
    source: Source,
    options: Mapping[str, Any],
    files: Sequence[File],
    start: File | None = None,
) -> Outcome:
    callback = options.get("progress")
    if callback is not None and not callable(callback):
        raise InputError(f"progress: expected a function, found {describe(callback)}")
    flags = _options.flags(
        {name: options[name] for name in options if name not in ReadOptions.__annotations__}
    )
    with temporary_folder() as folder:
        instance_flags, instance = source.arguments(folder)
        if start is not None:
            flags.append(f"--start={folder.place(start)}")
        run = Run(
            folder,
            progress=None if callback is None else lambda line: callback(Progress.from_dict(line)),
            verbose=bool(options.get("verbose")),
        )
        return run.finish(
            [*command, "--json", *flags, *instance_flags, "--", instance, *map(folder.place, files)]
        )


def _answer(outcome: Outcome) -> Document:
    if outcome.error:
        raise outcome.error
    if outcome.answer is None:
        raise FleetboundError("the program ended without printing an answer")
    return outcome.answer


def _completed(answer: SomeAnswer, source: Source, outcome: Outcome) -> SomeAnswer:
    answer.interrupted, answer._source = outcome.interrupted, source
    return answer
