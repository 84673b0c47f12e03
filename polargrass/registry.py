"""Finds the installed plugins, and hands each form type to the plugin that owns it."""

from __future__ import annotations

import inspect
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from importlib.metadata import entry_points
from types import ModuleType
from typing import Any

import attrs
import pluggy

from polargrass import hookspecs
from polargrass.base.arguments import NAME, integer
from polargrass.base.forks import hold_over_fork
from polargrass.base.limits import MAX_DIMENSION, MAX_Q, refuse
from polargrass.base.wording import brief, quoted, unknown
from polargrass.errors import InputError, PluginError, PluginWarning, PolarGrassError
from polargrass.fields import prime_power
from polargrass.form.abstract import Form
from polargrass.form.provider import Provider


@attrs.frozen
class _Plugin:
    """A loaded plugin, with the names that it claims."""

    name: str
    implementation: object
    hooks: pluggy.HookRelay
    forms: tuple[str, ...]
    aliases: tuple[str, ...]
    decoders: Mapping[str, Any]
    packages: frozenset[str]  # the top-level modules that its hooks are written in


@attrs.frozen
class Offer:
    """A plugin's builder of a derived code. Offers of one plugin are equal, for the cache."""

    plugin: str
    hooks: pluggy.HookRelay
    build: Callable[[], Any] = attrs.field(eq=False)


def call_builder(whose: str, build: Any, *arguments: object) -> Any:
    """Call what a plugin offers as a builder. Any fault in it is a `PluginError` that names it."""
    if not callable(build):
        raise PluginError(f"{whose} must be a function that builds it, not {quoted(build)}")
    try:
        return build(*arguments)
    except (PolarGrassError, MemoryError):
        raise
    except Exception as error:
        raise PluginError(f"{whose} raised {type(error).__name__}: {error}") from error


def _check_name(name: object) -> None:
    if not (isinstance(name, str) and NAME.fullmatch(name)):
        raise PluginError(f"the name {quoted(name)} does not match {NAME.pattern}")


def _load(name: str, implementation: object) -> _Plugin:
    # A manager for each plugin: its hooks then need not ask whose form they were given.
    manager = pluggy.PluginManager(hookspecs.PROJECT)
    manager.add_hookspecs(hookspecs)
    manager.register(implementation, name)
    manager.check_pending()
    hooks = manager.hook
    forms = tuple(form for names in hooks.polargrass_forms() for form in names)
    aliases = tuple(alias for names in hooks.polargrass_aliases() for alias in names)
    decoders = {key: build for named in hooks.polargrass_decoders() for key, build in named.items()}
    for claimed in (*forms, *aliases, *decoders):
        _check_name(claimed)
    for hook in (hooks.polargrass_form, hooks.polargrass_counters) if forms else ():
        if not hook.get_hookimpls():
            raise PluginError(f"it lists form types and lacks the hook {hook.name}")
    written = (hook.get_hookimpls() for hook in manager.get_hookcallers(implementation) or ())
    packages = frozenset(_package(impl.function.__module__) for some in written for impl in some)
    return _Plugin(name, implementation, hooks, forms, aliases, decoders, packages)


def _package(module: object) -> str:
    return str(module).partition(".")[0]


@cache
def _load_once(module: ModuleType) -> _Plugin:
    return _load(module.__name__, module)


def _gives_way(hook: pluggy.HookCaller) -> bool:
    """Whether a plugin leaves the names that this hook gives to any other that claims them."""
    return all(implementation.trylast for implementation in hook.get_hookimpls())


def _require_one_claimant(claimants: list[str], kind: str, name: str) -> None:
    """Refuse a name that two plugins claim."""
    if len(claimants) > 1:
        raise PluginError(
            f"the plugins {' and '.join(map(repr, claimants))} both claim the {kind} {name!r}",
            advice="uninstall one of them",
        )


@attrs.frozen
class Registry:
    """The plugins that loaded, and the reason for each that did not."""

    plugins: tuple[_Plugin, ...] = ()
    failures: tuple[str, ...] = ()

    @classmethod
    def installed(cls) -> Registry:
        plugins = []
        failures = []
        for entry in sorted(entry_points(group=hookspecs.PROJECT), key=lambda entry: entry.name):
            label = f"{entry.name} ({entry.value})"
            try:
                plugins.append(_load(label, entry.load()))
            except Exception as error:  # a plugin's import can raise anything
                reason = " ".join(str(error).split())
                failures.append(f"the plugin {label} failed to load: {reason}")
                warnings.warn(failures[-1], PluginWarning, stacklevel=2)
        return cls(tuple(plugins), tuple(failures))

    def _names(self) -> list[str]:
        return sorted({name for plugin in self.plugins for name in plugin.forms})

    def forms(self) -> list[str]:
        """The names of all form types; `PluginError` if two plugins claim one."""
        return [name for name in self._names() if self.owner(name)]

    def owner(self, name: str) -> _Plugin:
        """The one plugin that has this form type or alias."""
        owners = [p for p in self.plugins if isinstance(name, str) and name in p.forms + p.aliases]
        if not owners:
            problem = unknown("form", name, self._names())
            raise InputError(problem.cause, advice="; ".join([problem.advice, *self.failures]))
        owners = [p for p in owners if not _gives_way(p.hooks.polargrass_forms)] or owners[-1:]
        _require_one_claimant([plugin.name for plugin in owners], "form", name)
        return owners[0]

    def provider(self, name: str, m: int, q: int) -> Provider:
        """Check a user's parameters, and have the form built by its plugin."""
        owner = self.owner(name)
        m, q = integer(m, "m", 1), integer(q, "q")
        if m > MAX_DIMENSION:
            refuse(f"m = {brief(m)} is beyond the limit of {MAX_DIMENSION}")
        if q > MAX_Q:
            refuse(f"q = {brief(q)} is beyond the limit of {MAX_Q}")
        prime_power(q)
        form = owner.hooks.polargrass_form(name=name, m=m, q=q)
        if form is None:
            raise PluginError(f"the plugin {owner.name!r} lists {name!r} and builds no such form")
        return Provider(form, id(owner.implementation), owner.hooks)

    def default_code(self) -> tuple[str, int, int] | None:
        """The (form, m, q) that a plugin offers as the default, if exactly one does."""
        offers = {plugin.hooks.polargrass_default_code() for plugin in self.plugins} - {None}
        return offers.pop() if len(offers) == 1 else None

    def blame(self, error: BaseException) -> str | None:
        """A sentence that names the plugin in whose code an exception arose; None for our own."""
        for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
            if (package := _package(frame.f_globals.get("__name__"))) == hookspecs.PROJECT:
                return None
            if owners := [plugin.name for plugin in self.plugins if package in plugin.packages]:
                return (
                    f"the plugin {owners[-1]} raised {type(error).__name__} in "
                    f"{frame.f_code.co_name}, line {line}: {error}"
                )
        return None

    def decoders(self) -> set[str]:
        """The names of the plugins' decoders."""
        return {name for plugin in self.plugins for name in plugin.decoders}

    def decoder(self, name: str, built_in: ModuleType, code: object) -> Any:
        """Build the decoder of this name for a code, from the plugins' and the core's own.

        The core's come through the same hook, but late, since their module loads numpy.
        """
        offers = [(p.name, p.decoders) for p in (_load_once(built_in), *self.plugins)]
        found = [(label, named[name]) for label, named in offers if name in list(named)]
        if not found:
            raise unknown("decoder", name, sorted({key for _, named in offers for key in named}))
        _require_one_claimant([label for label, _ in found], "decoder", name)
        ((plugin, build),) = found
        whose = f"the decoder {name!r} of the plugin {plugin}"
        if not hasattr(decoder := call_builder(whose, build, code), "decode"):
            raise PluginError(f"{whose} must have a method decode, and is {quoted(decoder)}")
        return decoder

    def derivations(self, code: object, form: Form, *built_in: ModuleType) -> dict[str, Offer]:
        """What the core and the plugins derive from a code, by name."""
        found: dict[str, Offer] = {}
        plugins = (*map(_load_once, built_in), *self.plugins)
        for plugin in sorted(plugins, key=lambda p: _gives_way(p.hooks.polargrass_derivations)):
            for named in plugin.hooks.polargrass_derivations(code=code, form=form):
                if not isinstance(named, Mapping):
                    raise PluginError(
                        f"the plugin {plugin.name} must give its derivations as {{name: builder}}"
                    )
                for name, build in named.items():
                    _check_name(name)
                    if name not in found:
                        found[name] = Offer(plugin.name, plugin.hooks, build)
                    elif not _gives_way(plugin.hooks.polargrass_derivations):
                        _require_one_claimant([found[name].plugin, plugin.name], "derivation", name)
        return dict(sorted(found.items()))


_lock = hold_over_fork(threading.RLock(), depth=0)
_stack: list[Registry] = []


def current() -> Registry:
    """The installed plugins, found on first use, and those that `registered` adds."""
    with _lock:
        if not _stack:
            _stack.append(Registry.installed())
        return _stack[-1]


def forms() -> list[str]:
    """List the form types that the installed plugins give.

    Returns:
        Their names, in alphabetical order.

    Examples:
        >>> import polargrass as pg
        >>> "hermitian" in pg.forms()
        True
    """
    return current().forms()


def _is_hook_of_an_instance(member: tuple[str, Any]) -> bool:
    name, hook = member
    is_hook = name.startswith("polargrass_") and inspect.isfunction(hook)
    return is_hook and "self" in inspect.signature(hook).parameters


@contextmanager
def registered(plugin: object) -> Iterator[None]:
    """Use a plugin without installing it, in this process and for one `with` block.

    Args:
        plugin: A module or an object with hooks.

    Yields:
        Nothing; within the block its form types and decoders can be named.

    Raises:
        PluginError: A hook has an unknown name or argument, or needs an instance of the class.

    Examples:
        >>> import polargrass as pg
        >>> class Renamer:
        ...     @pg.plugin.hookimpl
        ...     def polargrass_decoders(self):
        ...         return {"best": lambda code: code.decoder("ml")}
        >>> with pg.plugin.registered(Renamer()):
        ...     pg.line_code("hermitian", m=4, q=2).decoder("best").radius
        5
    """
    name = getattr(plugin, "__name__", type(plugin).__name__)
    if isinstance(plugin, type) and any(map(_is_hook_of_an_instance, inspect.getmembers(plugin))):
        raise PluginError(f"the plugin {name} is a class", advice=f"register an instance, {name}()")
    try:
        loaded = _load(name, plugin)
    except (pluggy.PluginValidationError, PluginError) as error:
        raise PluginError(f"the plugin {name} failed to load: {error}") from error
    with _lock:
        _stack.append(attrs.evolve(current(), plugins=(*current().plugins, loaded)))
    try:
        yield
    finally:
        _stack.pop()
