"""Each job from a fresh start, by following the page's own next steps."""

import io

import pptx
from playwright.sync_api import expect

from tests.support.corners import STORES, orders


def tabs(visitor):
    return visitor.page.get_by_test_id("stTopNavLink").filter(visible=True)


def test_the_case_leads_from_the_first_screen_to_the_slides(visit):
    visitor = visit()
    page = visitor.page
    expect(tabs(visitor)).to_have_text(["Compare", "Vans or carrier?", "What-if", "Meeting"])
    for step in ("Vans or carrier?", "What-if", "Meeting"):
        expect(page.get_by_role("link", name=f"Next: {step}")).to_be_in_viewport()
        visitor.follow(f"Next: {step}")
    first = pptx.Presentation(io.BytesIO(visitor.download("Slides"))).slides[0]
    expect(page.locator(".sr-headline")).to_have_text(first.shapes.title.text)
    texts = [shape.text for shape in first.shapes if shape.has_text_frame]
    figures = page.locator(".sr-figures b").all_inner_texts()
    assert len(figures) == 3 and set(figures) <= set(texts)


def test_the_morning_has_its_own_controls_and_no_what_if_reaches_the_drivers(visit):
    visitor = visit(wait=False)
    page = visitor.page
    visitor.upload("Stores file", "stores.csv", STORES.encode())
    visitor.upload("Customers file", "orders.csv", orders("C", (1, 2)))
    page.get_by_role("slider").press("End")
    expect(page.get_by_text("(2 simulated)")).to_be_visible()

    visitor.follow("This morning")
    expect(tabs(visitor)).to_have_text(["Your files", "Daily plan", "History"])
    visitor.settle()
    expect(page.get_by_role("slider")).to_have_count(0)
    expect(page.get_by_text("Three fleets")).to_have_count(0)
    visitor.press("Accept this plan")
    expect(tabs(visitor)).to_have_text(["Your files", "Daily plan", "Dispatch", "History"])
    sheets = visitor.download("Driver sheets").decode()
    assert "Customer C2" in sheets and "what-if" not in sheets

    visitor.go_to("Your files")
    expect(page.get_by_role("link", name="Next: Daily plan")).to_be_visible()
    visitor.follow("Make the case")
    expect(page.get_by_text("(2 simulated)")).to_be_visible()


def test_the_guide_opens_in_the_pages_language_with_its_pictures(visit):
    visitor = visit(locale="zh-CN")
    visitor.follow("使用指南")
    expect(visitor.page.get_by_text("本指南由模型翻译")).to_be_visible()
    pictures = visitor.page.get_by_test_id("stMain").locator("img")
    expect(pictures).to_have_count(6)
    visitor.page.wait_for_function("[...document.images].every(image => image.naturalWidth > 0)")
