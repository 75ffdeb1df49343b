"""What releases have promised. `surface.txt` may gain lines, and may never lose one.

`python tests/test_surface.py` prints today's lines, to be added to that file at a release.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import tempfile
from pathlib import Path

import kboost
from kboost.cli.arguments import _parser
from kboost.cli.main import main

FREE_DEFAULTS = ("method",)  # kboost's choice of a default method may improve
CALLS = (
    "inspect figure-1",
    "seeds figure-1 -k 1",
    "boost figure-1 --seeds s -k 1 -o saved.kboost",
    "evaluate figure-1 --seeds s --boosted v0 --certify",
    "plan figure-1 --budget 12 --seed-cost 10 --boost-cost 2 --revenue 20 --curve --sensitivity",
    "sandwich figure-1 --seeds s -k 1",
    "compare figure-1 --seeds s -k 1",
    "budget figure-1 --budget 2 --cost-ratio 2",
    "learn figure-1 log.csv",
    "show saved.kboost",
    "fit karate-club past.csv --offers offers.csv -o model.kboost",
    "fit karate-club --seeds 0 --reached 5",
    "plan model.kboost --budget 20 --seed-cost 8 --boost-cost 1 --redeem-cost 1 --revenue 20 "
    "--max-seeds 1 --runs 500 -o launch.kboost",
    "track launch.kboost since.csv",
)


def arguments_of(name, function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name[0] != "_"]
    required = [p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_KEYWORD]
    yield f"{name} requires ({', '.join(required)})"
    for place, p in enumerate(parameters):
        default = "" if p.default is p.empty or p.name in FREE_DEFAULTS else f"={p.default!r}"
        yield f"{name} takes {p.name}{default}"
        if p.kind == p.POSITIONAL_OR_KEYWORD:
            yield f"{name} takes {p.name} at {place}"


def exports():
    for name in kboost.__all__:
        thing = getattr(kboost, name)
        if not inspect.isclass(thing):
            yield from arguments_of(name, thing)
        elif issubclass(thing, Exception):
            yield from (f"{name} is a {base.__name__}" for base in thing.__mro__[1:-2])
        else:
            yield from arguments_of(name, thing)
            for member in {*dir(thing), *(field.name for field in dataclasses.fields(thing))}:
                if member[0] != "_":
                    yield f"{name} has {member}"
                    if callable(method := getattr(thing, member, None)):
                        yield from arguments_of(f"{name}.{member}", method)


def flags():
    [commands] = _parser()._subparsers._group_actions
    for name, command in commands.choices.items():
        required = (action.dest for action in command._actions if action.required)
        yield f"kboost {name} requires ({', '.join(required)})"
        for action in command._actions:
            for flag in action.option_strings:
                yield f"kboost {name} {flag}"
                yield from (f"kboost {name} {flag} {choice}" for choice in action.choices or ())


def keys_in(path, data):
    if isinstance(data, list):
        for item in data:
            yield from keys_in(f"{path}[]", item)
    elif isinstance(data, dict):
        for key, item in data.items():
            yield f"{path}.{key}"
            yield from keys_in(f"{path}.{key}", item)


def write_history():
    people = [(person, item) for item in (0, 1) for person in range(item, 34, 2)]
    purchases = [f"{person},{item},{40 * item + person // 3}\n" for person, item in people]
    Path("past.csv").write_text("user,item,time\n" + "".join(purchases))
    offers = [f"{person},0,{'seed' if person < 3 else 'coupon'}\n" for person in range(20)]
    Path("offers.csv").write_text("user,item,offer\n" + "".join(offers))
    Path("since.csv").write_text("user,time\n0,100\n1,101\n2,103\n")


def json_keys():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("log.csv").write_text("user,item,time\ns,x,1\nv0,x,2\n")
        write_history()
        for call in CALLS:
            with contextlib.redirect_stdout(io.StringIO()) as out:
                assert main([*call.split(), "--json"]) == 0
            yield from keys_in(f"JSON {call.split()[0]}", json.loads(out.getvalue()))


def surface():
    return {*exports(), *flags(), *json_keys()}


def in_any_order(line):
    """The order of required keywords binds no caller. Positions have lines of their own."""
    name, requires, names = line.partition(" requires (")
    return name + requires + ", ".join(sorted(names.removesuffix(")").split(", ")))


def test_nothing_released_has_gone():
    released = set(Path(__file__).with_name("surface.txt").read_text("utf-8").splitlines())
    assert len(released) > 800
    assert sorted({*map(in_any_order, released)} - {*map(in_any_order, surface())}) == []


def test_released_addresses_still_open():
    from kboost.dashboard.session.links import from_query
    from kboost.dashboard.shell.menu import PAGES, script_of

    for page in ("boost", "network", "budget", "compare", "sandwich", "prr_graphs", "trees"):
        assert page in PAGES
        assert script_of(page).is_file()
    scenario, faults = from_query({"sample": "karate-club", "seeds": "1,2", "k": "3", "beta": "4"})
    settings = scenario.settings
    assert (scenario.network.n, settings.seeds, settings.k, settings.beta) == (34, ("1", "2"), 3, 4)
    assert not faults


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
