"""Time the reading of stock for 50 stores by 10,000 products: `python -m benchmarks.stock`."""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.reading import as_csv, as_xlsx
from engine.model.day_files import day_files, write_files
from engine.model.place import total_goods
from sample_data.generator import generate

PRODUCTS = 10_000
READ = """
import sys, time, engine
began = time.perf_counter()
day = engine.read_day(sys.argv[1])
assert day.by_product
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1]
print(f"{time.perf_counter() - began:.1f} s, {int(peak) / 1024:.0f} MB")
"""
"""In a process of its own, so that the peak is the reader's. Linux only."""


def main() -> None:
    day, draw = generate("products-S50-D1500-R450"), random.Random(0)
    files, ordered = day_files(day), list(total_goods(day.orders))
    del files["stock.csv"]
    names = ordered + [f"X{number:05}-BLK-M" for number in range(PRODUCTS - len(ordered))]
    pieces = {
        n: [str(s.goods.get(n, 0) if n[0] != "X" else draw.randint(0, 6)) for s in day.stores] for n in names
    }
    long = [["门店编码", "门店名称", "商品编码", "商品名称", "库存数量", "可用库存"]]
    for at, store in enumerate(day.stores):
        long += [[store.id, store.name, name, f"衬衫{name[:4]}", "9", pieces[name][at]] for name in names]
    wide = [["商品编码", *(store.id for store in day.stores)], *([name, *pieces[name]] for name in names)]
    for form, rows in (("long", long), ("wide", wide)):
        for name, save in (("stock.csv", as_csv), ("stock.xlsx", as_xlsx)):
            with tempfile.TemporaryDirectory() as folder:
                write_files(files | {name: save(rows)}, Path(folder))
                print(f"{name}, {form}: ", end="", flush=True)
                subprocess.run([sys.executable, "-c", READ, folder], check=True)


if __name__ == "__main__":
    main()
