"""A day with a store in each corner of the city, as files."""

CORNERS = [(31.35, 121.30), (31.35, 121.60), (31.05, 121.60), (31.05, 121.30)]
# Each store fills most of a van, and a van makes one trip: four vans, one to a corner.
STORES = "id,name,type,lat,lon,replenishment,stock\nW,Depot,warehouse,31.2,121.45,0,0\n" + "".join(
    f"S{n},Shop {n},store,{lat},{lon},70,20\n" for n, (lat, lon) in enumerate(CORNERS, 1)
)
SETTINGS = "van_capacity = 100\ntrips = 1\nvans = 5\n"


def orders(prefix, corners):
    rows = (
        f"{prefix}{n},Customer {prefix}{n},{CORNERS[n - 1][0] + 0.01},{CORNERS[n - 1][1]},2,1380000000{n}\n"
        for n in corners
    )
    return ("id,name,lat,lon,quantity,phone\n" + "".join(rows)).encode()
