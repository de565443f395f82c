"""What the columns and tables are called, in English and Chinese."""

import re
import unicodedata
from functools import lru_cache

TABLES = ("stores", "orders", "returns")
FIELDS = {
    "stores": ("id", "name", "type", "lat", "lon", "lat_lon", "replenishment", "stock", "address", "phone"),
    "orders": ("id", "name", "lat", "lon", "lat_lon", "quantity", "address", "phone"),
    "returns": ("id", "name", "lat", "lon", "lat_lon", "quantity", "address", "phone"),
}

# Names are written as `normalise` leaves them. Earlier tiers win over later ones.
_SHARED = {
    "lat": ("lat latitude 纬度 维度 緯度 北纬 gpslat", "y"),
    "lon": ("lon lng long longitude 经度 經度 东经 gpslon gpslng", "x"),
    "lat_lon": (
        "latlon latlng latlong lonlat lnglat longlat latitudelongitude longitudelatitude coordinates coordinate "
        "coords 经纬度 坐标 经度纬度 纬度经度 经纬度坐标",
        "location position gps 位置 定位",
    ),
    "address": (
        "address addr 地址 收货地址 详细地址 取件地址 门店地址 deliveryaddress streetaddress street",
    ),
    "phone": ("phone tel telephone mobile phonenumber 电话 手机 手机号 手机号码 联系电话 联系方式 电话号码",),
}
_PERSON = (
    "name customername recipient contact 姓名 收货人 收件人 联系人 客户姓名 客户名称 名称",
    "customer 客户 顾客",
)
_PIECES = "quantity qty pieces pcs units 数量 件数"
_ANY_ID = "no number code ref reference 编号 编码 单号"
NAMES: dict[str, dict[str, tuple[str, ...]]] = {
    "stores": _SHARED
    | {
        "id": (
            "id storeid storeno storenumber storecode shopid 门店编号 门店编码 门店号 门店id 门店代码 店铺编号 店号",
            _ANY_ID,
        ),
        "name": ("name storename shopname 名称 门店名称 门店名 店名 店铺名称", "store shop 门店 店铺"),
        "type": ("type kind storetype 类型 门店类型 类别",),
        "replenishment": (
            "replenishment replenish replenishmentqty replenishmentquantity restock 补货量 补货 补货数量 补货件数",
            "demand 需求 需求量",
        ),
        "stock": ("stock inventory onhand stockqty stockonhand 库存 库存量 库存数量 可用库存 现有库存",),
    },
    "orders": _SHARED
    | {
        "id": (
            "id orderid orderno ordernumber order 订单号 订单编号 订单id 订单",
            _ANY_ID,
            "customerid customerno 客户编号 客户id",
        ),
        "name": _PERSON,
        "quantity": (
            f"{_PIECES} orderquantity orderqty 订单数量 商品数量 购买数量 订购数量",
            "demand items 需求 需求量",
        ),
    },
    "returns": _SHARED
    | {
        "id": (
            "id returnid returnno returnnumber return rma 退货单号 退货编号 退单号 退货号 售后单号",
            _ANY_ID,
            "orderid orderno ordernumber 订单号 订单编号 customerid 客户编号",
        ),
        "name": _PERSON,
        "quantity": (
            "returnquantity returnqty returns returned 退货数量 退货量 退货件数",
            _PIECES,
            "demand items",
        ),
    },
}
PRODUCT = re.compile(r"^(sku|product|item(name|code|id)?$|article|style|商品(?!数量)|产品|货号|款号|品名)")
TIME_WINDOW = re.compile(
    r"window|slot|deliver(y|by)?time|deliverby|earliest|latest|deadline|时间窗|时段|(配送|送达|预约|取件)时间"
)
TABLE_WORDS = {
    "distances": r"distance|距离",
    "durations": r"duration|时长",
    "returns": r"return|退货|退单|售后",
    "orders": r"customer|order|客户|顾客|订单",
    "stores": r"store|shop|门店|店铺",
}
WAREHOUSE_WORDS = {"warehouse", "depot", "dc", "hub", "仓库", "仓", "中央仓", "总仓", "配送中心", "倉庫"}
STORE_WORDS = {"store", "shop", "retail", "retailstore", "门店", "店铺", "店", "商店", "零售店", "門店"}
TOTAL_WORDS = {
    "total",
    "totals",
    "grandtotal",
    "subtotal",
    "sum",
    "合计",
    "总计",
    "小计",
    "汇总",
    "共计",
    "总和",
}


@lru_cache(maxsize=4096)
def normalise(text: str) -> str:
    """Lower case, without units in brackets, spaces or punctuation."""
    text = unicodedata.normalize("NFKC", text[:200]).casefold()
    return re.sub(r"[\W_]+", "", re.sub(r"[(\[【][^)\]】]*[)\]】]|/\s*(件|度|pcs)\s*$", "", text))


_MEANINGS = {
    table: {
        word: (field, tier)
        for field, tiers in names.items()
        for tier, words in enumerate(tiers)
        for word in words.split()
    }
    for table, names in NAMES.items()
}


def meaning(table: str, header: str) -> tuple[str, int] | None:
    """The field that a header names, and how weakly: 0 is surest."""
    return _MEANINGS[table].get(normalise(header))


def table_named(name: str) -> str | None:
    """The table that a file's or a sheet's name speaks of."""
    return next((table for table, words in TABLE_WORDS.items() if re.search(words, name.casefold())), None)
