"""A tiny day as files. Only sharing serves its order of 11."""

STORES = """id,name,type,lat,lon,replenishment,stock
W,Depot,warehouse,31.25,121.29,0,0
S1,徐家汇店,store,31.19,121.43,20,10
S2,静安店,store,31.23,121.45,30,10
"""
CUSTOMERS = "id,lat,lon,quantity,phone\n00123,31.21,121.47,9,13800000000\nC2,31.26,121.46,11,\n"
RETURNS = "id,lat,lon,quantity\nR1,31.21,121.47,3\n"


def upload_day(visitor, stores=STORES, customers=CUSTOMERS, returns=RETURNS):
    """The stores go last, so that only the whole day is planned."""
    for label, content in (("Customers", customers), ("Returns", returns), ("Stores", stores)):
        visitor.upload(f"{label} file", f"my {label.lower()}.csv", content.encode())
    visitor.settle()


HOSTILE = r"=店<b>x</b> `y` {{ 7*7 }} ${1} [a](b) $5 and $6 \n :smile:"
"""A name that each of HTML, Markdown, Jinja, JavaScript, TeX and Excel would like to interpret."""
