"""What a plan is charged for grouping the stores otherwise than yesterday's vans did.

Vans have no numbers during the search. So each replenished store is charged by the Jaccard distance between its van's
stores and yesterday's. Parting two stores then counts as one store lost, and so does joining two.
"""

from engine.fleet.network import Network, Tour


def tour_charge(net: Network, tour: Tour) -> float:
    if not net.regrouping_metres:
        return 0.0
    sites = net.sites[list(tour)]
    usual = sites["usual_van"][(sites["usual_van"] > 0) & (sites["drop"] > 0)].tolist()
    groups = net.sites["usual_van"][net.sites["drop"] > 0].tolist()
    mates = ((usual.count(van), groups.count(van)) for van in usual)
    return net.regrouping_metres * sum(1 - own / (len(usual) + group - own) for own, group in mates)
