"""Kernels, which Python calls, and the parts that are compiled into them."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.typing.templates import builtin_registry

from engine.jit.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so reference counting (_nrt) would only slow every call.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def is_interpreted() -> bool:
    """Whether NUMBA_DISABLE_JIT=1 keeps the kernels plain Python, for a debugger or for coverage."""
    config: Any = numba.config
    return bool(config.DISABLE_JIT)


def kernel(function: Function) -> Function:
    """Compile a function on its first call, or load it from the cache."""
    folder = cache_folder(function.__module__.split(".")[1])
    # numba reads the folder when decorating; restoring it leaves the caller's own kernels alone.
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, str(folder or "")
    try:
        return cast(Function, numba.njit(cache=folder is not None, nogil=True, **OPTIONS)(function))
    finally:
        config.CACHE_DIR = previous


def kernel_part(function: Function) -> Function:
    """Let kernels call a function. Called from Python, it stays plain Python."""
    return _register(function, inline=False)


def kernel_inline(function: Function) -> Function:
    """Declare a part that is always inlined into its callers."""
    return _register(function, inline=True)


class _PartLibrary(JITCodeLibrary):
    """A library of code that is left for the kernel to optimise.

    numba would else redo that at every level of calls.
    """

    inline = False

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if not function.is_declaration and not self.inline:
                function.attributes.add("noinline")
        super().add_ir_module(module)


class _PartCompiler(Compiler):
    def __init__(
        self, typing: Any, target: Any, _: Any, args: Any, result: Any, flags: Any, local: Any
    ) -> None:
        library = _PartLibrary(target.codegen(), "part")
        library.inline, flags.no_compile = flags.forceinline, True
        super().__init__(typing, target, library, args, result, flags, local)

    def compile_extra(self, function: Any) -> Any:
        compiled = super().compile_extra(function)
        # A part has no machine code of its own, but numba files it under a built-in method.
        handle = compiled.library.__sizeof__
        compiled.target_context.insert_user_function(handle, compiled.fndesc, [compiled.library])
        return compiled._replace(entry_point=handle)


def _register(function: Function, inline: bool) -> Function:
    if is_interpreted():
        return function
    options = OPTIONS | {"forceinline": inline, "no_cpython_wrapper": True, "pipeline_class": _PartCompiler}
    part: Any = numba.njit(**options)(function)
    resolve = part.get_call_template
    # One version of each part, whichever kinds of integer or constant it is called with.
    part.get_call_template = lambda args, keywords: resolve(tuple(map(_widen, args)), keywords)
    builtin_registry.register_global(function, types.Dispatcher(part))
    function.__dict__["compiled"] = part  # numba holds it only weakly
    return function


def _widen(argument: types.Type) -> types.Type:
    return types.int64 if isinstance(argument, types.Integer) else types.unliteral(argument)
