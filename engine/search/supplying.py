"""Whether the stores or the depot of a van in the search can supply its orders."""

from engine.fleet.network import Network, lines_of, needs_packing, picks_up_goods
from engine.fleet.packing import YES, Packing
from engine.fleet.supply import supply
from engine.jit import kernel_part
from engine.search.params import STEPS
from engine.search.solution import Solution
from engine.search.visits import ABSENT, bases_of


@kernel_part
def base_has_goods(net: Network, solution: Solution, site: int, type_number: int) -> bool:
    """Whether a store whose own vans deliver has an order's products, beside those that they load for others."""
    for number in lines_of(net, site):
        line = net.lines[number]
        left = net.goods[line.product, net.van_types[type_number].base] - line.quantity
        other = int(line.rival)
        while left >= 0 and other != number:
            rival = net.lines[other]
            van = solution.visits[rival.order].van
            left -= rival.quantity * int(van != ABSENT and solution.vans[van].type == type_number)
            other = int(rival.rival)
        if left < 0:
            return False
    return True


@kernel_part
def is_supplied(net: Network, solution: Solution, number: int, work: Packing) -> bool:
    """Whether the orders of a van that has no violation can be packed. A packing that is hard to find counts as none."""
    if not needs_packing(net):
        return True
    visits, type_number = solution.visits, solution.vans[number].type
    for base in bases_of(net, number):
        here, size, ordered = int(visits[base].next), 0, 0
        load, peak = int(visits[base].tail_load.drops), -net.van_types[type_number].capacity
        while here != base:
            site = net.sites[here]
            load, ordered = load + site.pickup - site.drop - site.order, ordered + site.order
            work.route[size], peak = here, max(peak, load)
            here, size = int(visits[here].next), size + 1
        # The products are picked already. If the van could take them all at its first stop, any stores will do.
        is_roomy = picks_up_goods(net) and peak + ordered <= net.van_types[type_number].capacity
        if size and not is_roomy and supply(net, type_number, work, size, STEPS.packing_steps) != YES:
            return False
    return True
