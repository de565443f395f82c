"""Why a plan leaves a stop unserved that could be served if it were alone."""

from collections import Counter
from collections.abc import Iterator, Sequence

from engine.fleet.network import has_windows
from engine.fleet.problem import Problem
from engine.fleet.screening import TOO_FEW_CALLS
from engine.fleet.stock_reasons import oversold
from engine.model.day import Day
from engine.model.message import Message
from engine.model.place import ANY_TIME, Place, goods_text, total_goods
from engine.model.plan import Carried, Route, Unserved, by_van, pieces_given
from engine.model.settings import RANGES


def explain(problem: Problem, routes: Sequence[Route], places: list[Place], proven: bool) -> list[Unserved]:
    """Give each place that the routes leave out a reason. `proven` says that no complete plan exists."""
    if not places:
        return []
    reasons = _Reasons(problem, routes, places, proven)
    return [Unserved(place.kind, place.id, *reasons.of(place), place.simulated) for place in places]


class _Reasons:
    def __init__(self, problem: Problem, routes: Sequence[Route], missing: list[Place], proven: bool) -> None:
        self.problem, self.proven = problem, proven
        self.vans_idle = len(by_van(routes)) < problem.net.van_types["count"].sum()
        sites, van_types = problem.net.sites, problem.net.van_types
        room = (van_types["count"] * van_types["capacity"]).sum()
        self.short_of_room = max(sites["drop"].sum(), sites["pickup"].sum()) > room
        given = pieces_given(stop for route in routes for stop in route.stops)
        self.left = [store.stock - given[store.id] for store in problem.day.stores]
        orders = (place.quantity for place in problem.places if place.kind == "order")
        self.stock, self.demand = sum(store.stock for store in problem.day.stores), sum(orders)
        self.stock_explains_all = sum(place.kind == "order" for place in missing) <= problem.beyond_stock
        self.ordered = total_goods(place for place in problem.places if place.kind == "order")
        self.held = total_goods(problem.day.stores if problem.products else ())
        self.sources = {
            place.key: site for place, site in zip(problem.places, sites["source"].tolist(), strict=True)
        }
        self.calls = Counter(stop.id for route in routes for stop in route.stops if stop.kind == "store")
        self.picked: Counter[tuple[str, str]] = Counter()
        for line in (line for route in routes for stop in route.stops for line in stop.lines):
            self.picked[line.store, line.product] += line.quantity

    def of(self, place: Place) -> tuple[Message, bool]:
        """Return why a place is left out, and whether that reason is certain."""
        is_by_product = bool(self.problem.products and place.goods) and place.kind == "order"
        if is_by_product and (product := self._sold_out(place)):
            return oversold(product, self.ordered[product], self.held[product]), self.stock_explains_all
        short_of_stock = place.kind == "order" and place.quantity > sum(self.left)
        if place.kind == "order" and not is_by_product and (short_of_stock or self.stock_explains_all):
            return oversold("", self.demand, self.stock), self.stock_explains_all
        hint = (is_by_product and self._product_hint(place)) or self._hint(place)
        if self.proven:
            return Message("It is proven that no plan serves every stop. {hint}", hint=hint), True
        return Message("No place was found within the time limit. {hint}", hint=hint), False

    def _goods_left(self, product: str) -> list[int]:
        return [s.goods.get(product, 0) - self.picked[s.id, product] for s in self.problem.day.stores]

    def _sold_out(self, order: Place) -> str | None:
        return next(
            (name for name, pieces in order.goods.items() if pieces > sum(self._goods_left(name))), None
        )

    def _product_hint(self, order: Place) -> Message | None:
        has_line = (
            [left >= pieces for left in self._goods_left(name)] for name, pieces in order.goods.items()
        )
        if self.problem.net.has_fixed_sources or any(map(all, zip(*has_line, strict=True))):
            return None
        if self.problem.net.whole_orders:
            return Message(
                "No one store has {goods} left: try turning sharing on.", goods=goods_text(order.goods)
            )
        return Message(
            "No one store has {goods} left, and no van calls at stores that have it between them.",
            goods=goods_text(order.goods),
        )

    def _hint(self, place: Place) -> Message:
        net = self.problem.net
        if place.kind == "order" and not net.has_fixed_sources and place.quantity > max(self.left):
            if net.whole_orders:
                return Message.counted(
                    "No store has {load} piece left: try turning sharing on.",
                    "No store has {load} pieces left: try turning sharing on.",
                    load=place.quantity,
                )
            return Message("The stock that is left lies in small lots at different stores.")
        day = self.problem.day
        if has_windows(net) and self.vans_idle and day.window(place) != ANY_TIME:
            return WINDOW_HINT if self._calls_are_used_up(place) else Message("Try widening its window.")
        if not self.vans_idle and self.short_of_room and self.problem.day.settings.trips == 1:
            return Message("Every van is in use, and they cannot carry it all: let them reload, or add vans.")
        if not self.vans_idle:
            return Message("Every van is in use: try more vans or a longer shift.")
        if self._calls_are_used_up(place):
            return ONE_CALL_HINT
        if place.kind == "order" and net.calls_at_stores:
            return Message("Vans stand idle, and a store could take another: try a longer time limit.")
        return Message("Try a longer shift.")

    def _calls_are_used_up(self, place: Place) -> bool:
        """Whether every store that could still give an order its pieces has had all the calls that it may."""
        if place.kind != "order" or not self.problem.net.calls_at_stores:
            return False
        most, calls_left = self.problem.day.settings.store_calls, self.problem.calls_left
        return all(self.calls[store.id] >= calls_left.get(store.id, most) for store in self._suppliers(place))

    def _suppliers(self, order: Place) -> Iterator[Place]:
        if self.problem.net.has_fixed_sources:
            yield self.problem.places[self.sources[order.key]]
            return
        goods = order.goods.items() if self.problem.products else ()
        for store, pieces in zip(self.problem.day.stores, self.left, strict=True):
            has_goods = all(store.goods.get(name, 0) - self.picked[store.id, name] >= n for name, n in goods)
            if pieces >= order.quantity and has_goods:
                yield store


ONE_CALL_HINT = Message(
    "Vans stand idle, but the limit on vans calling at a store keeps them from its stock."
)


WINDOW_HINT = Message("Try widening its window, or let more vans call at a store.")


def blames_call_limit(item: Unserved | Carried) -> bool:
    if item.message is None:
        return False
    hint = dict(item.message.values).get("hint")
    return item.message.template == TOO_FEW_CALLS.template or hint in (ONE_CALL_HINT, WINDOW_HINT)


def calls_to_try(day: Day) -> int:
    """Return a limit on calls that should be enough: twice the present one, and room for the largest replenishment."""
    largest = max((store.replenishment for store in day.stores), default=0)
    wanted = max(4, 2 * day.settings.store_calls, -(-largest // day.largest_capacity))
    trips = sum(van.most for van in day.warehouse_vans) * day.settings.trips
    return min(wanted, trips, int(RANGES["store_calls"][1]))
