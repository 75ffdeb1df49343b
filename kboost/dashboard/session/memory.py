"""Handing freed memory back to the system, where allocators would keep it for the process."""

import ctypes
import gc
import platform

M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3  # from malloc.h
KEPT_BYTES = 4 * 2**20  # by itself, glibc comes to keep up to 64 MB for each thread

_glibc = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None


def keep_little_freed_memory() -> None:
    if _glibc is not None:
        import pyarrow

        pyarrow.set_memory_pool(pyarrow.system_memory_pool())
        for parameter in (M_TRIM_THRESHOLD, M_MMAP_THRESHOLD):
            _glibc.mallopt(parameter, KEPT_BYTES)


def return_freed_memory() -> None:
    gc.collect()
    if _glibc is not None:
        _glibc.malloc_trim(0)
