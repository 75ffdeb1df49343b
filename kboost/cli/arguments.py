"""The commands and flags. A flag that is not given is None, so that a scenario can fill it in."""

import argparse
from collections.abc import Sequence
from typing import Any

from kboost import __version__
from kboost.methods.choose.registry import METHODS
from kboost.methods.choose.seeds import SEED_METHODS
from kboost.model.errors import InputError
from kboost.model.fitted.deadline import checked_deadline
from kboost.model.ingest.roles import EDGES, LOG, OFFERS, PEOPLE, PRICES, TableKind
from kboost.model.options import DEFAULT_METHOD, DIFFUSIONS, VARIANTS
from kboost.text.names import listed

Parser = argparse.ArgumentParser
LIST = "a file with a label a line, labels separated by commas, or ATTRIBUTE=VALUE"
COST = "an amount, a node attribute, or a file with labels and prices"
PER_PERSON = "a number, a node attribute, or a file with labels and numbers"
TABLE_FILES = {".csv": "", ".xlsx": ""}
RESULT_FILES = TABLE_FILES | {
    ".graphml": "",
    ".gexf": "",
    ".html": "a report",
    ".kboost": "a scenario",
}
PLAN_FILES = RESULT_FILES | {".csv": "the action list"}
MODEL_FILES = {".kboost": "a scenario with the model", ".csv": "an edge list"}
EDGE_LIST = {".csv": "an edge list", ".kboost": "a scenario"}


def parse(argv: Sequence[str]) -> argparse.Namespace:
    if not argv or (argv[0].startswith("-") and argv[0] not in ("-h", "--help", "--version")):
        argv = ["dashboard", *argv]
    return _parser().parse_args(argv)


def _parser() -> Parser:
    parser = Parser(
        prog="kboost",
        description="Whom to boost so that a campaign spreads furthest. "
        "With no command, opens the dashboard.",
    )
    parser.add_argument("--version", action="version", version=f"kboost {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(
        name: str, summary: str, *, shared: bool = True, output: dict[str, str] = TABLE_FILES
    ) -> Parser:
        # A shortened flag would stop working as soon as another began the same way.
        new = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if shared:
            new.add_argument(
                "network", metavar="NETWORK", help="a file, a scenario or a sample's name"
            )
            _add_reading(new)
            _add_campaign(new)
            _add_output(new, output)
            _add_workers(new)
        return new

    dashboard = command("dashboard", "open the dashboard", shared=False)
    dashboard.add_argument("network", nargs="?", metavar="NETWORK|SCENARIO", help="what to open on")
    dashboard.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next free")
    dashboard.add_argument("--address", default="127.0.0.1", metavar="A", help="default: 127.0.0.1")
    _add_workers(dashboard)

    command("inspect", "show a network's size and its import report", output=EDGE_LIST)

    seeds = command("seeds", "choose the seeds that spread furthest")
    _add_k(seeds, "seeds")
    seeds.add_argument("--method", choices=SEED_METHODS, help="default: imm")
    _add_accuracy(seeds)

    boost = command("boost", "choose whom to boost", output=RESULT_FILES)
    _add_seeds(boost)
    size = boost.add_mutually_exclusive_group()
    _add_k(size, "boosts")
    size.add_argument(
        "--gain", type=float, metavar="G", help="find the fewest boosts that gain this"
    )
    methods = " ".join(f"{name}: {method.description}" for name, method in METHODS.items())
    boost.add_argument(
        "--method", choices=METHODS, metavar="M", help=f"default: {DEFAULT_METHOD}. {methods}"
    )
    _add_groups(boost)
    _add_accuracy(boost)
    _add_certify(boost, "sample on until R (such as 0.95) of the best possible boost is certified")

    evaluate = command("evaluate", "measure the boost of a given set", output=RESULT_FILES)
    _add_seeds(evaluate)
    evaluate.add_argument("--boosted", metavar="B", help=LIST)
    _add_groups(evaluate)
    _add_runs(evaluate)
    _add_certify(
        evaluate,
        "compare with the best set of its size; aim for the ratio R",
        nargs="?",
        const=True,
    )

    _add_plan(command("plan", "choose seeds and boosts for a budget in money", output=PLAN_FILES))

    for name, summary in (
        ("sandwich", "see how near the lower bound μ is to the boost"),
        ("compare", "compare the methods with the paper's baselines"),
    ):
        study = command(name, summary)
        _add_seeds(study)
        _add_k(study, "boosts")
        _add_accuracy(study)

    budget = command("budget", "try each split of a budget, as the paper does")
    budget.add_argument(
        "--budget", type=float, required=True, metavar="SEEDS", help="how many seeds it would buy"
    )
    budget.add_argument(
        "--cost-ratio",
        type=float,
        required=True,
        metavar="R",
        help="how many boosts cost as much as a seed",
    )
    _add_accuracy(budget)

    _add_fit(command("fit", "learn the probabilities from past launches", output=MODEL_FILES))

    _add_track(command("track", "hold a launch against its plan's forecast", shared=False))

    learn = command(
        "learn",
        "learn probabilities as the paper does, which overstates them; see fit",
        output=EDGE_LIST,
    )
    learn.add_argument("log", metavar="LOG", help="a table of user, item and time")
    learn.add_argument("--window", metavar="W", help="the longest delay that counts: 3600, 12h, 7d")
    add_column_flag(learn, LOG, "item=StockCode")

    show = command("show", "show the results stored in a scenario", shared=False)
    show.add_argument("network", metavar="SCENARIO")
    _add_output(show, RESULT_FILES)
    return parser


def add_column_flag(parser: Any, kind: TableKind, example: str) -> None:
    """`kind.parse` turns what this flag gathers into the `columns` of a reader."""
    parser.add_argument(
        kind.flag,
        action="append",
        metavar="ROLE=NAME",
        help=f"name a column of the {kind.name}, as in {example}; roles: {', '.join(kind.roles)}",
    )


def _add_fit(parser: Parser) -> None:
    add = parser.add_argument
    add(
        "log", nargs="?", metavar="LOG", help="purchases: user, time, and item if there are several"
    )
    add("--offers", metavar="FILE", help="user, item, offer (seed, boost or coupon), perhaps time")
    add_column_flag(parser, LOG, "item=StockCode")
    add_column_flag(parser, OFFERS, "offer=treatment")
    add(
        "--traits",
        metavar="A,B",
        help="the node attributes that may matter, or none; default: all that make sense",
    )
    add("--until", metavar="TIME", help="when observation ended; default: the log's last time")
    add(
        "--backtest",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="check the model on purchases that are held out",
    )
    add("--seeds", metavar="S", help=f"with no log, the seeds of a past campaign: {LIST}")
    add("--reached", type=int, metavar="N", help="how many that reached, the seeds included")


def _add_track(parser: Parser) -> None:
    add = parser.add_argument
    add("network", metavar="PLAN", help="a scenario with the plan that was carried out")
    add("log", metavar="LOG", help="the purchases so far: user and time")
    add("--today", metavar="TIME", help="up to when the log is complete; default: its last time")
    add("--launched", metavar="TIME", help="when the offers went out; default: its first time")
    add("--item", metavar="NAME", help="the launch, if the log has several; default: the latest")
    add_column_flag(parser, LOG, "time=ordered")
    add("--groups", metavar="ATTRIBUTE", help="also track each of its values; default: the plan's")
    add("--budget", metavar="MONEY", help="that of all waves together; default: the plan's")
    add("--network", dest="newer_network", metavar="FILE", help="newer edges")
    add("--nodes", metavar="FILE", help="a newer table of names and attributes")
    add("--random-seed", type=int, metavar="N", help="default: the plan's")
    _add_output(parser, {".kboost": "the second wave", ".csv": "the timeline", ".xlsx": ""})
    _add_workers(parser)


def _add_plan(parser: Parser) -> None:
    add = parser.add_argument
    add("--budget", metavar="MONEY", help="the most to spend")
    add("--boost-cost", metavar="C", help=f"the price of a boost: {COST}")
    add("--seed-cost", metavar="C", help="the price of a seed, likewise; default: none is bought")
    add("--seeds", metavar="S", help=f"seeds that are in place, and free: {LIST}")
    add(
        "--revenue",
        metavar="R",
        help="money earned for each person reached, or each unit of --values; "
        "the plan then maximises its net return, and may leave money unspent",
    )
    add(
        "--hedge",
        action=argparse.BooleanOptionalAction,
        help="choose the plan that does best in the worst case, from half to double the chances",
    )
    add("--curve", action="store_true", help="also find the reach of budgets up to twice this one")
    add(
        "--sensitivity",
        action="store_true",
        help="also hold the plan against the best at half and double the chances",
    )
    _add_groups(parser)
    _add_accuracy(parser)
    _add_rules(parser)


def _add_rules(parser: Parser) -> None:
    add = parser.add_argument_group("the rules").add_argument
    add(
        "--redeem-cost",
        metavar="C",
        help=f"paid for each boosted person who buys: {COST}; the budget limits the mean spend",
    )
    add(
        "--overspend",
        type=_share,
        metavar="P",
        help="instead, exceed the budget in at most this share of campaigns, such as 0.1 or 10%%",
    )
    add(
        "--spend-at-least",
        metavar="S",
        help="for each value of --groups: an amount, a share of the budget (15%%), "
        "or North=15%%,West=2000",
    )
    add("--spend-at-most", metavar="S", help="likewise")
    add("--max-seeds", type=int, metavar="N", help="the most seeds to buy")
    add("--max-boosts", type=int, metavar="N", help="the most boosts to buy")
    add("--must-seed", metavar="LIST", help=f"seeds that are bought in any case: {LIST}")
    add("--must-boost", metavar="LIST", help="boosts that are bought in any case")
    add("--rule-costs", action="store_true", help="also find what each rule costs the plan")


def _share(text: str) -> float:
    number = text.strip().replace(",", ".")
    try:
        return float(number[:-1]) / 100 if number.endswith("%") else float(number)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a share such as 0.1 or 10%") from None


def _add_groups(parser: Parser) -> None:
    parser.add_argument(
        "--groups", metavar="ATTRIBUTE", help="also report the reach for each of its values"
    )


def _add_seeds(parser: Parser) -> None:
    parser.add_argument("--seeds", metavar="S", help=LIST)


def _add_k(parser: Any, what: str) -> None:
    parser.add_argument("-k", type=int, metavar="K", help=f"the number of {what}")


def _add_runs(parser: Parser) -> None:
    parser.add_argument(
        "--runs", type=int, metavar="N", help="cascades to score on; default: enough for 1%%"
    )


def _add_accuracy(parser: Parser) -> None:
    parser.add_argument(
        "--epsilon",
        type=float,
        metavar="E",
        help="smaller is slower and better; default: 0.5",
    )
    _add_runs(parser)


def _add_certify(parser: Parser, summary: str, **options: Any) -> None:
    parser.add_argument("--certify", type=float, metavar="R", help=summary, **options)


def _deadline(text: str) -> int | str:
    try:
        return checked_deadline(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _number_or_text(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _add_reading(parser: Parser) -> None:
    group = parser.add_argument_group("the network")
    group.add_argument(
        "--probability",
        metavar="P",
        help="file, weighted-cascade, trivalency or a number; "
        "default: the file's own, else weighted cascade",
    )
    group.add_argument(
        "--beta",
        type=_number_or_text,
        metavar="C",
        help=f"boosted p = 1 - (1 - p)^beta: {PER_PERSON}; default: the file's own, else 2",
    )
    direction = group.add_mutually_exclusive_group()
    direction.add_argument(
        "--directed", action="store_const", const=True, help="whatever the file says"
    )
    direction.add_argument(
        "--undirected",
        dest="directed",
        action="store_const",
        const=False,
        help="each edge runs both ways",
    )
    group.add_argument(
        "--reverse", action="store_true", help="for data in which 'a,b' means a follows b"
    )
    add_column_flag(group, EDGES, "p=chance")
    group.add_argument(
        "--nodes",
        metavar="FILE",
        help="a table of names and attributes; for a scenario, a newer one",
    )
    add_column_flag(group, PEOPLE, "id=customer")
    add_column_flag(group, PRICES, "amount=fee, or for one option's table boost-cost=fee")
    group.add_argument(
        "--network",
        dest="newer_network",
        metavar="FILE",
        help="newer edges for a scenario, which keeps its settings, reading choices and model",
    )
    group.add_argument("--largest-component", action="store_true", help="drop all other nodes")


def _add_campaign(parser: Parser) -> None:
    group = parser.add_argument_group("the campaign")
    group.add_argument(
        "--variant",
        choices=VARIANTS,
        help="a boost makes a node easier to persuade (default), or more persuasive",
    )
    group.add_argument("--eligible", metavar="LIST", help=f"who may be chosen: {LIST}")
    group.add_argument("--already-boosted", metavar="LIST", help="boosts that are in place")
    group.add_argument(
        "--customers",
        metavar="LIST",
        help="who has it already: they cannot be won, and pass it on only as seeds",
    )
    group.add_argument(
        "--organic",
        metavar="C",
        help=f"the chance of buying with no friend's doing: {PER_PERSON}; default: 0",
    )
    group.add_argument(
        "--organic-boosted",
        metavar="C",
        help="the same for someone who is boosted; default: as --organic",
    )
    group.add_argument(
        "--acceptance", metavar="C", help="the chance that a seed takes part, likewise; default: 1"
    )
    group.add_argument(
        "--values",
        metavar="FILE",
        help="a node attribute, or a table of label and value (0 if not listed)",
    )
    group.add_argument("--scale", type=float, metavar="X", help="multiply every probability by X")
    group.add_argument(
        "--deadline",
        type=_deadline,
        metavar="T",
        help="count only those reached within T rounds, or on a fitted model a time: 14d",
    )
    group.add_argument(
        "--diffusion",
        choices=DIFFUSIONS,
        help="the independent cascade (default), or the linear threshold model",
    )
    group.add_argument("--random-seed", type=int, metavar="N", help="default: 0")


def _add_output(parser: Parser, kinds: dict[str, str]) -> None:
    """`kinds` are the file endings that a command writes, each with a remark if it needs one."""
    kinds = kinds | {".json": "as --json prints it"}
    parser.set_defaults(endings=tuple(kinds))
    names = [f"{ending} ({remark})" if remark else ending for ending, remark in kinds.items()]
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print one JSON object")
    group.add_argument(
        "--output",
        "-o",
        action="append",
        metavar="FILE",
        help=f"also write {listed(names, last=' or ')}; can be repeated",
    )


def _add_workers(parser: Parser) -> None:
    group = parser.add_argument_group("computing")
    group.add_argument("--threads", type=int, metavar="N", help="default: one for each core")
    group.add_argument(
        "--scheduler", metavar="ADDRESS", help="sample and simulate on a Dask cluster"
    )
