"""String removal (Christiaens and Vanden Berghe): cut short runs of stops out of neighbouring routes."""

from engine.fleet.network import Network, picks_up_goods
from engine.jit import kernel_inline, kernel_part
from engine.search.draft import Draft, below, coin, loosen, rarely, touch
from engine.search.params import STEPS
from engine.search.picking import put_back
from engine.search.solution import refresh, refresh_between, remove
from engine.search.visits import ABSENT, bases_of, is_behind_its_store, trip_size, unlink


@kernel_part
def ruin(net: Network, draft: Draft, seed: int, takes_unserved: bool) -> None:
    """Remove a few strings near `seed`, and pick up the absent sites met on the way."""
    visits, tally = draft.solution.visits, draft.tally
    retried, strings = 0, 1 + below(tally, STEPS.most_strings)
    for rank in range(-1, draft.near.shape[1]):
        site = seed if rank < 0 else int(draft.near[seed, rank])
        van = visits[site].van
        if van == ABSENT:
            is_wanted = takes_unserved or site <= net.last_store
            if retried < STEPS.longest_string and site >= net.bases and is_wanted:
                retried += 1
                loosen(draft.loose, tally, site)
        elif not _has_gap(draft, visits[site].trip):
            touch(draft.touched, tally, van)
            _remove_string(net, draft, site)
            if tally[0].gaps >= strings:
                return


@kernel_inline
def _has_gap(draft: Draft, trip: int) -> bool:
    for index in range(draft.tally[0].gaps):  # noqa: SIM110 - numba has no generator expressions
        if draft.solution.visits[draft.gaps[index]].trip == trip:
            return True
    return False


@kernel_part
def _remove_string(net: Network, draft: Draft, site: int) -> None:
    visits, tally = draft.solution.visits, draft.tally
    trip = visits[site].trip
    size = trip_size(visits, trip)
    length = 1 + below(tally, min(size, STEPS.longest_string))
    # A split string spares a run in its middle.
    spared = 0
    if 1 < length < size and coin(tally):
        spared = 1 + below(tally, min(size - length, STEPS.most_strings * STEPS.longest_string))
    span, spare_from = length + spared, 1 + below(tally, length - 1)
    least, most = max(0, span - 1 - size + visits[site].position), min(span, visits[site].position) - 1
    here = site
    for _ in range(least + below(tally, most - least + 1)):
        here = visits[here].previous
    draft.gaps[tally[0].gaps] = visits[here].previous
    tally[0].gaps += 1
    # A store usually stays, because the orders behind it depend on it.
    keep_stores = not rarely(tally) if net.has_fixed_sources else coin(tally)
    is_picked = picks_up_goods(net)
    for step in range(span):
        following = visits[here].next
        stays = keep_stores and (here != site or net.has_fixed_sources) and net.sites[here].stock > 0
        if not stays and not spare_from <= step < spare_from + spared:
            is_picked = is_picked and put_back(net, draft.solution.picking, visits, here)
            unlink(net, visits, here)
            loosen(draft.loose, tally, here)
        here = following
    refresh_between(net, draft.solution, draft.gaps[tally[0].gaps - 1], here, not is_picked)


@kernel_part
def lift_store(net: Network, draft: Draft, store: int) -> None:
    """Loosen a store, and the unserved orders that are tied to it."""
    visits = draft.solution.visits
    if visits[store].van != ABSENT:
        touch(draft.touched, draft.tally, visits[store].van)
        remove(net, draft.solution, store)
    for site in range(len(net.sites)):
        if (site == store or net.sites[site].source == store) and visits[site].van == ABSENT:
            loosen(draft.loose, draft.tally, site)


@kernel_part
def loosen_stranded(net: Network, draft: Draft) -> None:
    """Loosen the orders that a move has parted from the store to which they are tied."""
    visits = draft.solution.visits
    for index in range(draft.tally[0].touched):
        for base in bases_of(net, draft.touched[index]):
            here, before = visits[base].next, draft.tally[0].loose
            while here != base:
                following = visits[here].next
                if not is_behind_its_store(net, visits, here, here):
                    unlink(net, visits, here)
                    loosen(draft.loose, draft.tally, here)
                here = following
            if draft.tally[0].loose > before:
                refresh(net, draft.solution, base)
