"""Compiling the kernels in the background, from the first visit on."""

import logging
import threading
import time
from functools import cache

from kboost.methods.choose.registry import warm_up

LOADING_SECONDS = 3.0  # kernels that are compiled already load in less

logger = logging.getLogger(__name__)


@cache
def start() -> tuple[threading.Thread, float]:
    thread = threading.Thread(target=_warm_up, name="kboost-warm-up", daemon=True)
    thread.start()
    return thread, time.monotonic()


def is_under_way() -> bool:
    thread, began = start()
    return thread.is_alive() and time.monotonic() - began > LOADING_SECONDS


def _warm_up() -> None:
    try:
        warm_up()
    except Exception as error:  # each kernel still compiles when it is first needed
        logger.warning("The kernels could not be compiled in advance: %s", error)
