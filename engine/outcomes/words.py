"""The words in which drivers and shop systems say what became of a stop."""

from engine.intake.tables.vocabulary import Words, vocabulary
from engine.model.place import Kind
from engine.outcomes.outcome import Result

MARKS: dict[str, Result] = {
    "√": "done",
    "✓": "done",
    "✔": "done",
    "×": "failed",
    "✗": "failed",
    "✘": "failed",
}
DONE = Words([
    "done", "ok", "delivered", "collected", "received", "complete", "completed", "success", "successful", "TRADE_FINISHED",
    "完成", "已完成", "成功", "签收", "已签收", "送达", "已送达", "妥投", "已妥投", "已收货", "配送完成", "配送成功",
    "交易成功", "交易完成", "已取件", "已入库", "卖家已收到退货", "商家已收货", "售后成功",
])  # fmt: skip
FAILED = Words([
    "failed", "fail", "failure", "delivery failed", "failed delivery", "undelivered", "not delivered", "not done",
    "not collected", "not home", "refused", "attempted", "失败", "配送失败", "派送失败", "投递失败", "取件失败", "签收失败", "未完成",
    "未送达", "未妥投", "拒收", "已拒收", "无人签收", "无人在家", "联系不上", "配送异常",
])  # fmt: skip


def result_named(kind: Kind, text: str) -> Result | None:
    """Return the result that a word gives. A status such as "shipped" gives none, as the parcel may yet come back."""
    if text in MARKS:
        return MARKS[text]
    if text in FAILED:
        return "failed"
    if text in DONE:
        return "done"
    return "cancelled" if _verdict(kind, text) == "leave_out" else None


def is_known_status(kind: Kind, text: str) -> bool:
    return result_named(kind, text) is not None or _verdict(kind, text) is not None


def _verdict(kind: Kind, text: str) -> str | None:
    return vocabulary().verdict("returns" if kind == "return" else "orders", text)
