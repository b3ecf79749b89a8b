"""Between the arrays that a caller has and the one real batch [n, t, c, *space] that moves are applied to."""

from collections.abc import Callable, Mapping
from typing import Any

from array_api_compat import array_namespace, device, is_array_api_obj

from ._apply import Array
from ._plan import Plan

# A batch, and what puts its image back into the caller's form.
Arranged = tuple[Array, Callable[[Array], Any]]


def _arrange_axes(array: Array, axes: str, plan: Plan, what: str) -> Arranged:
    """One array as real numbers [n, t, c, *space]. A complex channel becomes two."""
    if type(array).__name__.endswith("Tracer"):
        raise TypeError("Under jax.jit one draw would be compiled into every step. Augment outside of it.")
    xp = array_namespace(array)
    full = "ntc" + plan.letters
    if len(set(axes)) < len(axes) or not set(axes) <= set(full):
        raise ValueError(f'axes must be letters of "{full}", each at most once, but is "{axes}".')
    if array.ndim != len(axes):
        raise ValueError(
            f'{what} has the shape {tuple(array.shape)}, but its axes are taken to be "{axes}". '
            f'Say what they are with axes, as in axes="nt{plan.letters}".'
        )
    order = "".join(letter for letter in full if letter not in axes) + axes
    padded = xp.reshape(array, (1,) * (len(full) - len(axes)) + tuple(array.shape))
    batch = xp.permute_dims(padded, tuple(order.index(letter) for letter in full))
    is_complex = xp.isdtype(array.dtype, "complex floating")
    if is_complex:
        parts = xp.stack([xp.real(batch), xp.imag(batch)], axis=3)
        batch = xp.reshape(parts, (*batch.shape[:2], -1, *batch.shape[3:]))
    if batch.dtype != xp.float64:
        batch = xp.astype(batch, xp.float32, copy=False)

    def restore(image: Array) -> Array:
        if is_complex:
            image = image[:, :, 0::2] + 1j * image[:, :, 1::2]
        elif not xp.isdtype(array.dtype, "real floating"):
            image = xp.round(image)
        image = xp.permute_dims(xp.astype(image, array.dtype, copy=False), tuple(map(full.index, order)))
        return image[(0,) * (len(full) - len(axes)) + (...,)]

    return batch, restore


def _require_grid(batch: Array, plan: Plan, what: str, axes: str) -> None:
    if tuple(batch.shape[3:]) != plan.shape or not set(plan.letters) <= set(axes):
        raise ValueError(
            f'Read as "{axes}", {what} has a grid of {tuple(batch.shape[3:])}, but the plan is for {plan.shape}. '
            "Give its order of axes, or make the plan from data on this grid."
        )


def _fill_channels(channels: Mapping[int, Array], plan: Plan) -> Array:
    """All the plan's channels in one batch. A static field or a parameter is repeated where it has no axis."""
    missing = [
        name for place, name in enumerate(plan.names) if place not in channels and not plan.can_do_without(place)
    ]
    if missing:
        raise ValueError(
            f"The plan moves {', '.join(missing)} too. Give every field, by name or as the channels "
            f"{', '.join(plan.names)}."
        )
    like = channels[min(channels, key=lambda place: plan.kinds[place] != "evolving")]
    xp = array_namespace(like)
    parts = [channels[place] if place in channels else xp.zeros_like(like) for place in range(len(plan.names))]
    for name, kind, part in zip(plan.names, plan.kinds, parts, strict=True):
        if part.shape[0] not in (1, like.shape[0]) or (kind == "evolving" and part.shape != like.shape):
            raise ValueError(f"{name} has other numbers of samples or frames than the other fields.")
    return xp.concat(
        [xp.broadcast_to(xp.astype(part, like.dtype, copy=False), like.shape) for part in parts], axis=2
    )


def arrange_array(array: Array, axes: str | None, plan: Plan) -> Arranged:
    """An array whose channels are the plan's, in order."""
    if not is_array_api_obj(array):
        raise TypeError(f"Give a NumPy, PyTorch or JAX array, or a dict of them, not a {type(array).__name__}.")
    axes = axes or ("nc" if plan.dt is None else "ntc") + plan.letters
    batch, restore = _arrange_axes(array, axes, plan, "The array")
    _require_grid(batch, plan, "the array", axes)
    if batch.shape[2] == len(plan.names):
        return batch, restore
    evolving = [place for place, kind in enumerate(plan.kinds) if kind == "evolving"]
    if batch.shape[2] != len(evolving):
        raise ValueError(
            f'Read as "{axes}", the array has {batch.shape[2]} real channels, but the plan has '
            f"{len(plan.names)}: {', '.join(plan.names)}."
        )
    channels = {place: batch[:, :, own : own + 1] for own, place in enumerate(evolving)}
    return _fill_channels(channels, plan), lambda image: restore(image[:, :, evolving])


def find_channels(name: str, plan: Plan) -> list[int]:
    """The channel of a name, as the equation or the file has it; or the two channels of a complex field."""
    for names in (plan.names, plan.stored_names):
        for wanted in ([name], [f"{name}_re", f"{name}_im"]):
            if set(wanted) <= set(names):
                return [names.index(own) for own in wanted]
    raise ValueError(f'The plan has no field "{name}". Its fields are {", ".join(plan.names)}.')


def arrange_fields(fields: Mapping[str, Any], axes: str | None, plan: Plan) -> Arranged:
    """Arrays by name. `axes` is that of the evolving ones: a static field lacks t, and a parameter space too."""
    places = {name: find_channels(name, plan) for name in fields}
    evolving = [fields[name] for name in fields if plan.kinds[places[name][0]] == "evolving"]
    if not evolving or not is_array_api_obj(evolving[0]):
        raise ValueError(f"Give an array for each of the fields {', '.join(plan.names)}.")
    xp = array_namespace(evolving[0])
    one_sample = ("" if plan.dt is None else "t") + plan.letters
    axes = axes or ("n" if evolving[0].ndim > len(one_sample) else "") + one_sample
    channels, restorers = {}, {}
    for name, value in fields.items():
        kind = plan.kinds[places[name][0]]
        if not is_array_api_obj(value) or array_namespace(value) is not xp:
            value = xp.asarray(value, device=device(evolving[0]))
        own_axes = {"evolving": axes, "static": axes.replace("t", ""), "parameter": "nc"[: value.ndim]}[kind]
        if kind == "static" and value.ndim < len(own_axes):
            raise ValueError(f'{name} is moved with each sample, so it needs the axes "{own_axes}".')
        batch, restorers[name] = _arrange_axes(value, own_axes, plan, name)
        if kind != "parameter":
            _require_grid(batch, plan, name, own_axes)
        elif batch.shape[0] != (evolving[0].shape[axes.index("n")] if "n" in axes else 1):
            raise ValueError(f"{name} has the shape {tuple(value.shape)}, but needs one number for each sample.")
        if batch.shape[2] != len(places[name]):
            raise ValueError(f"{name} has {batch.shape[2]} real channels, but {len(places[name])} in the plan.")
        channels.update({place: batch[:, :, own : own + 1] for own, place in enumerate(places[name])})

    def restore(image: Array) -> dict[str, Array]:
        every, first = slice(None), slice(1)
        cuts = {
            "evolving": (every, ()),
            "static": (first, ()),
            "parameter": (first, (first,) * len(plan.axes)),
        }
        parts = {}
        for name, own in places.items():
            frames, points = cuts[plan.kinds[own[0]]]
            channel_range = slice(own[0], own[-1] + 1)
            parts[name] = restorers[name](image[(every, frames, channel_range, *points)])
        return parts

    return _fill_channels(channels, plan), restore
