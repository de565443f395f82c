"""Sentences on why the stock cannot fill an order, whether a van or the carrier would take it."""

from collections.abc import Mapping

from engine.model.message import Message
from engine.model.place import Place, goods_text


def lacking_products(order: Place, held: Mapping[str, int]) -> Message | None:
    """Return what all stores together lack of an order, given what they hold of its products."""
    if nowhere := [product for product, total in held.items() if not total]:
        return Message("No store has {products}.", products=", ".join(nowhere))
    for product, total in held.items():
        if order.goods[product] > total:
            names = {"load": order.goods[product], "product": product, "total": total}
            return Message("Needs {load} of {product}, and all stores together hold {total}.", **names)
    return None


def products_apart(order: Place) -> Message:
    return Message("No one store has all of {goods}: turn sharing on.", goods=goods_text(order.goods))


def lacking_pieces(load: int, total: int) -> Message:
    return Message.counted(
        "Needs {load} piece, and all stores together hold {total}.",
        "Needs {load} pieces, and all stores together hold {total}.",
        load=load,
        total=total,
    )


def pieces_apart(load: int, largest: int) -> Message:
    return Message(
        "Needs {load} pieces, and the largest stock is {largest}: turn sharing on.",
        load=load,
        largest=largest,
    )


def oversold(product: str, demand: int, stock: int) -> Message:
    """Return the reason that more is ordered than the stores hold. `product` is empty where pieces are interchangeable."""
    if not product:
        return Message.counted(
            "The orders need {demand} piece and the stores hold {stock}, so some must stay out.",
            "The orders need {demand} pieces and the stores hold {stock}, so some must stay out.",
            demand=demand,
            stock=stock,
        )
    return Message(
        "The orders need {demand} of {product} and the stores hold {stock}, so some must stay out.",
        demand=demand,
        product=product,
        stock=stock,
    )
