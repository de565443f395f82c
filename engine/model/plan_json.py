"""A plan as the JSON that outside scripts read, and back."""

from operator import index
from typing import Any

from engine.model.errors import input_error, too_new
from engine.model.message import Message
from engine.model.plan import FLEETS, Carried, Line, Plan, Route, Stop, Unserved

FORMAT = 1
OF_THE_VAN: dict[str, tuple[type, ...]] = {
    "van": (int,),
    "van_type": (str,),
    "start_minute": (int, float),
    "break_after": (int,),
}
NO_PLAN = Message("This file is not a StoreRoute plan, or it is damaged.")


def plan_to_json(plan: Plan) -> dict[str, Any]:
    added = {
        "locked": list(plan.locked),
        "by_carrier": [_stop_to_json(stop) | {"cost": stop.cost} for stop in plan.by_carrier],
    }
    return {
        "format": FORMAT,
        "system": plan.system,
        "sharing": plan.sharing,
        "status": plan.status,
        "cost": plan.cost,
        "distance_km": plan.distance_km,
        "vans": plan.vans,
        "lower_bound": plan.lower_bound,
        "distance_source": plan.distance_source,
        "routes": [_route_to_json(route) for route in plan.routes],
        "unserved": [
            _place_to_json(item) | {"reason": item.reason, "certain": item.certain} for item in plan.unserved
        ],
    } | {name: own for name, own in added.items() if own}


def _place_to_json(item: Stop | Unserved) -> dict[str, Any]:
    return {"kind": item.kind, "id": item.id} | ({"simulated": True} if item.simulated else {})


def _stop_to_json(stop: Stop) -> dict[str, Any]:
    work: dict[str, Any] = {"store": {"drop": stop.drop}, "order": {"from": dict(stop.sources)}}
    lines = {"lines": [dict(vars(line)) for line in stop.lines]} if stop.lines else {}
    return _place_to_json(stop) | work.get(stop.kind, {}) | lines


def _route_to_json(route: Route) -> dict[str, Any]:
    return {
        "fleet": route.fleet,
        "base": {"kind": route.base[0], "id": route.base[1]},
        "distance_km": route.distance_km,
        "cost": route.cost,
        "stops": list(map(_stop_to_json, route.stops)),
    } | {name: value for name in OF_THE_VAN if (value := getattr(route, name)) is not None}


def plan_from_json(data: Any) -> Plan:
    """Read a plan from its JSON.

    Raises `InputError` for what is no plan. Whether it fits a day is for `check_plan` to say.
    """
    try:
        if data["format"] > FORMAT:
            raise too_new()
        usual_cost = _share_of_the_cost(data)
        return Plan(
            system=data["system"],
            sharing=data["sharing"],
            routes=_routes_from_json(data, usual_cost),
            unserved=tuple(_unserved_from_json(item) for item in data["unserved"]),
            lower_bound=data["lower_bound"],
            distance_source=data.get("distance_source", "straight-line"),
            locked=tuple(map(index, data.get("locked", ()))),
            by_carrier=tuple(
                Carried(**vars(_stop_from_json(stop)), cost=stop.get("cost", usual_cost))
                for stop in data.get("by_carrier", ())
            ),
        )
    except (KeyError, TypeError, AttributeError) as error:
        raise input_error(NO_PLAN) from error


def is_well_formed(plan: Plan) -> bool:
    """Whether its routes can be built on as they stand, on some day."""
    stops = plan.stops
    amounts = [
        n for stop in stops for n in (stop.drop, *stop.sources.values(), *(x.quantity for x in stop.lines))
    ]
    return (
        isinstance(plan.system, str)
        and plan.system in FLEETS
        and all(
            route.fleet in FLEETS[plan.system] and (route.van is None or route.van > 0)
            for route in plan.routes
        )
        and all(stop.kind in ("store", "order", "return") for stop in stops)
        and all(type(amount) in (int, float) and amount >= 0 and amount % 1 == 0 for amount in amounts)
    )


def _share_of_the_cost(data: Any) -> float:
    """Return the cost of a route or a carried stop that states none, as in the contract's minimal form."""
    parts = [*data["routes"], *data.get("by_carrier", ())]
    unstated = sum("cost" not in part for part in parts)
    return float((data["cost"] - sum(part.get("cost", 0) for part in parts)) / max(1, unstated))


def _stop_from_json(stop: Any) -> Stop:
    lines = tuple(Line(each["product"], each["store"], each["quantity"]) for each in stop.get("lines", ()))
    sources, is_simulated = dict(stop.get("from", {})), stop.get("simulated", False)
    return Stop(stop["kind"], str(stop["id"]), stop.get("drop", 0), sources, is_simulated, lines)


def _routes_from_json(data: Any, usual_cost: float) -> tuple[Route, ...]:
    return tuple(
        Route(
            route["fleet"],
            (route["base"]["kind"], str(route["base"]["id"])),
            tuple(map(_stop_from_json, route["stops"])),
            route.get("distance_km", data["distance_km"] / len(data["routes"])),
            route.get("cost", usual_cost),
            **_of_the_van(route),
        )
        for route in data["routes"]
    )


def _of_the_van(route: Any) -> dict[str, Any]:
    given = {name: route[name] for name in OF_THE_VAN if route.get(name) is not None}
    if any(type(value) not in OF_THE_VAN[name] for name, value in given.items()):
        raise TypeError(given)
    return given


def _unserved_from_json(item: Any) -> Unserved:
    message = Message("{reason}", reason=item["reason"])
    return Unserved(
        item["kind"], item["id"], message, item.get("certain", False), item.get("simulated", False)
    )
