"""A rule from a user's file. Only the command line names such files, never a link or an upload."""

import ast
import inspect
import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from gaset.rules.record import Rule
from gaset.settings import Settings
from gaset.style.colours import OWN_RULES
from gaset_core import Algorithm1, SimplePolicy, Stream
from gaset_io.errors import InputError, quoted, without_paths

MARKERS = ("hexagon", "pentagon", "triangle-down", "star-diamond", "bowtie")
LONGEST_SUMMARY = 200


class RuleError(InputError):
    """A fault in a user's rule."""

    key = ""  # of that rule


@dataclass(frozen=True)
class RuleFile:
    """A file as it was read. Workers get this, so that they run the very same code."""

    key: str  # in links and in results
    path: str
    code: bytes

    @classmethod
    def read(cls, key: str, path: str) -> "RuleFile":
        try:
            return cls(key, path, Path(path).read_bytes())
        except OSError as error:
            cause = str(error.strerror).lower()
            raise RuleError(
                f"Cannot read the rule {quoted(key)}: {cause}. Check its path."
            ) from error


def keys_for(paths: list[str]) -> list[str]:
    """A file's name, with its folder's if another file has that name too."""
    names = [Path(path).name.lower() for path in paths]
    keys: list[str] = []
    for path, name in zip(map(Path, paths), names, strict=True):
        key = path.name if names.count(name) == 1 else f"{path.parent.name}/{path.name}"
        key = re.sub(r"[^\w./-]", "_", key)
        keys.append(f"{len(keys) + 1}-{key}" if key.lower() in map(str.lower, keys) else key)
    return keys


def record_of(file: RuleFile, place: int) -> Rule:
    """It runs the file. `place` picks the colour and the marker."""
    rule = _class_in(file)
    guarded = _guarded(rule, file)

    def build(settings: Settings, stream: Stream | None) -> SimplePolicy:
        values = {"cost": settings.cost, "alpha": settings.alpha, "seed": settings.coin_seed}
        with _blaming(file, rule.__name__, "__init__", "could not be made"):
            policy = _made(guarded, values)
            if not hasattr(policy, "alpha") or not hasattr(policy, "_library"):
                raise TypeError("__init__ must call super().__init__(cost, alpha, seed)")
        return policy

    uses_alpha = b"alpha" in file.code or issubclass(rule, Algorithm1)
    first_line = (rule.__doc__ or "").strip().partition("\n")[0][:LONGEST_SUMMARY]
    return Rule(
        name=rule.__name__,
        in_a_sentence=rule.__name__,
        summary=f"{rule.__name__} is from {file.key}. {first_line}".strip(),
        caveat=lambda _: "Your own rule. An edit to its file shows on the next run.",
        colour=OWN_RULES[place % len(OWN_RULES)],
        marker=MARKERS[place % len(MARKERS)],
        main_settings=("cost", *["alpha"] * uses_alpha),
        has_bounds=False,
        build=build,
        facts=lambda _: [f"The rule {rule.__name__} is from the file {quoted(file.key)}."],
    )


def _class_in(file: RuleFile) -> type[SimplePolicy]:
    module = ModuleType(f"gaset_rule_{re.sub(r'[^a-zA-Z0-9]', '_', file.key)}")
    module.__file__, sys.modules[module.__name__] = file.path, module
    if (folder := str(Path(file.path).parent)) not in sys.path:
        sys.path.append(folder)  # as for a script, so that it can import its neighbours
    with _blaming(file, "", "", "could not be loaded"):
        exec(compile(file.code, file.path, "exec"), vars(module))
    own = {
        each: None
        for each in vars(module).values()
        if inspect.isclass(each) and issubclass(each, SimplePolicy)
        if each.__module__ == module.__name__
    }
    rules = [each for each in own if not any(each in other.__mro__[1:] for other in own)]
    if len(rules) != 1 or inspect.isabstract(rules[0]):
        found = f"has {' and '.join(each.__name__ for each in rules) or 'none'}"
        raise RuleError(
            f"A rule’s file needs one subclass of gaset_core.SimplePolicy with a method choose, "
            f"and {quoted(file.key)} {found}{', without that method' * (len(rules) == 1)}."
        )
    return rules[0]


def _made(rule: type[SimplePolicy], values: dict[str, Any]) -> SimplePolicy:
    try:
        inspect.signature(rule).bind(**values)
    except TypeError:  # its own __init__ may have other names for them
        return rule(*values.values())
    return rule(**values)


def _guarded(rule: type[SimplePolicy], file: RuleFile) -> type[SimplePolicy]:
    """A subclass that turns whatever goes wrong into a message."""

    def guard(ours: str, theirs: str, later: int = 0) -> Any:
        def method(self: SimplePolicy, *arguments: Any) -> Any:
            number = vars(self)["_asked"] + later
            with _blaming(file, rule.__name__, theirs, f"failed on question {number:,}"):
                return getattr(rule, ours)(self, *arguments)

        return method

    methods = {"_decide": guard("_decide", "choose"), "_learn": guard("_learn", "learn")}
    return type(rule.__name__, (rule,), methods | {"_chances": guard("_chances", "choose", 1)})


@contextmanager
def _blaming(file: RuleFile, name: str, method: str, what: str) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == file.path]
        cause = without_paths(error) if isinstance(error, OSError) else str(error)
        if isinstance(error, SyntaxError) and not lines:
            lines, cause = [error.lineno], error.msg
        line = lines[-1] if lines else _line_of(file, name, method)
        said = " ".join(f"{type(error).__name__}: {cause}".split())[:300].rstrip(".: ")
        fault = RuleError(
            f"{name or 'The rule'} {what}, at line {line} of {quoted(file.key)}. {said}. Mend the "
            "file, and run it again."
        )
        fault.key = file.key
        raise fault from error


def _line_of(file: RuleFile, name: str, method: str) -> int:
    """For a fault that has no line in the file: the method's only return, or the nearest thing."""
    node: Any = ast.parse(file.code)
    for wanted in (name, method):
        node = next(
            (each for each in ast.walk(node) if getattr(each, "name", None) == wanted), node
        )
    returns = [each for each in ast.walk(node) if isinstance(each, ast.Return)]
    is_clear = len(returns) == 1 and isinstance(node, ast.FunctionDef)
    return int(getattr(returns[0] if is_clear else node, "lineno", 1))
