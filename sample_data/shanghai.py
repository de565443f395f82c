"""Where in Shanghai the generator puts stores and homes."""

import math
import random
from functools import cache

import numpy as np
from numpy.typing import NDArray

from engine.geo.districts import KM_PER_DEGREE, english_names, rings

WAREHOUSE = (31.2480, 121.2860)

# Shopping centres, roughly placed; homes lie in the blocks around them.
AREAS = (
    ("南京西路", 31.2305, 121.4530), ("徐家汇", 31.1945, 121.4330), ("五角场", 31.3015, 121.5100),
    ("陆家嘴", 31.2330, 121.5130), ("中山公园", 31.2185, 121.4120), ("莘庄", 31.1130, 121.3810),
    ("大宁", 31.2770, 121.4480), ("金桥", 31.2560, 121.5760), ("淮海中路", 31.2210, 121.4620),
    ("七宝", 31.1580, 121.3460), ("真如", 31.2540, 121.4010), ("四川北路", 31.2600, 121.4790),
    ("三林", 31.1440, 121.5070), ("张江", 31.2040, 121.5830), ("古北", 31.1990, 121.3940),
    ("南京东路", 31.2370, 121.4760), ("打浦桥", 31.2080, 121.4650), ("漕河泾", 31.1720, 121.3980),
    ("曹杨", 31.2420, 121.4100), ("彭浦", 31.3080, 121.4440), ("控江", 31.2780, 121.5200),
    ("北蔡", 31.1830, 121.5470), ("洋泾", 31.2400, 121.5450), ("塘桥", 31.2110, 121.5180),
    ("上南", 31.1720, 121.4930), ("梅陇", 31.1330, 121.4120), ("田林", 31.1760, 121.4190),
    ("天山", 31.2120, 121.3970), ("北新泾", 31.2160, 121.3680), ("江桥", 31.2450, 121.3290),
    ("南翔", 31.2990, 121.3180), ("桃浦", 31.2820, 121.3640), ("大华", 31.2780, 121.4140),
    ("顾村", 31.3460, 121.3820), ("庙行", 31.3270, 121.4380), ("淞南", 31.3420, 121.4790),
    ("江湾", 31.3030, 121.4770), ("中原", 31.3180, 121.5280), ("曲阳", 31.2850, 121.4870),
    ("长寿路", 31.2400, 121.4330), ("老西门", 31.2190, 121.4800), ("花木", 31.2050, 121.5450),
    ("御桥", 31.1600, 121.5660), ("周浦", 31.1160, 121.5700), ("金杨", 31.2460, 121.5660),
    ("龙柏", 31.1800, 121.3660), ("九亭", 31.1400, 121.3150), ("徐泾", 31.1780, 121.2750),
    ("春申", 31.1070, 121.4020), ("长桥", 31.1400, 121.4370),
)  # fmt: skip

SUZHOU_CREEK = (
    (31.2450, 121.4860), (31.2420, 121.4720), (31.2410, 121.4620), (31.2460, 121.4500), (31.2530, 121.4380),
    (31.2440, 121.4240), (31.2310, 121.4240), (31.2260, 121.4100), (31.2220, 121.3900), (31.2250, 121.3600),
)  # fmt: skip


@cache
def _shores() -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.float64]]:
    """Line segments to stay clear of, in km, and how far. Pudong's border runs down the Huangpu."""
    lines = [(np.array(SUZHOU_CREEK), 0.3)]
    for district, english in english_names().items():
        lines += [(ring, 0.55 if english == "Pudong" else 0.12) for ring in rings(district)]
    starts = np.concatenate([line[:-1] for line, _ in lines]) * KM_PER_DEGREE
    ends = np.concatenate([line[1:] for line, _ in lines]) * KM_PER_DEGREE
    return starts, ends - starts, np.concatenate([np.full(len(line) - 1, km) for line, km in lines])


def is_dry(lat: float, lon: float) -> bool:
    starts, steps, clearances = _shores()
    offsets = np.array([lat, lon]) * KM_PER_DEGREE - starts
    along = np.clip((offsets * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-12), 0, 1)
    return bool((np.hypot(*(offsets - along[:, None] * steps).T) > clearances).all())


def point_near(lat: float, lon: float, radius_km: float, draw: random.Random) -> tuple[float, float]:
    while True:
        distance, angle = radius_km * math.sqrt(draw.random()), 2 * math.pi * draw.random()
        north, east = np.array([math.sin(angle), math.cos(angle)]) * distance / KM_PER_DEGREE
        point = round(lat + float(north), 6), round(lon + float(east), 6)
        if is_dry(*point):
            return point
        radius_km *= 1.02
