"""Uses the page for a whole shop as a buyer would: `shop_page.py LOTWISE [FOLDER_FOR_PICTURES]`."""

import base64
import csv
import hashlib
import random
import re
import shutil
import subprocess
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

JOINERY = Path(__file__).resolve().parents[2] / "examples/joinery"
TERMS = ["--order-cost", "50", "--holding-rate", "25%", "--review", "7"]
MARKUP = '</script><b id=bold>Tom & "Jerry\'s" <!--'
MANY_PARTS = 5000
WEEKS = 156


def advise(folder: Path, *flags: str | Path, status: int = 0) -> Path:
    page = folder / "shop.html"
    command = [sys.argv[1], "advise", *flags, *TERMS, "--output", page]
    done = subprocess.run([*command, "--purchases", folder / "buy.csv"], capture_output=True)
    assert done.returncode == status, done.stderr.decode()
    return page


def visit(page: Page, file: Path) -> None:
    code = re.findall("<script>(.*?)</script>", file.read_text(), re.DOTALL)[-1]
    digest = base64.b64encode(hashlib.sha256(code.encode()).digest()).decode()
    assert digest in file.read_text(), f"the script's hash is now sha256-{digest}"
    page.goto(file.as_uri())


def column(page: Page, place: int) -> list[str]:
    return page.locator(f".part > :nth-child({place})").all_text_contents()


def look(page: Page, name: str) -> None:
    """Nothing may stick out of the page or hide in a table's margin, in any of three views."""
    backgrounds = set()
    for view, width in [("wide", 1280), ("narrow", 375), ("dark", 1280)]:
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(color_scheme="dark" if view == "dark" else "light")
        overflows = "all => all.filter(one => one.scrollWidth > one.clientWidth + 1).length"
        assert page.locator("html, .scroll").evaluate_all(overflows) == 0, view
        backgrounds.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
        for folder in sys.argv[2:]:
            page.screenshot(path=f"{folder}/{name}-{view}.png", full_page=True)
    assert len(backgrounds) == 2


def test_the_example_shop(page: Page, folder: Path) -> None:
    tables = {"--parts": "parts", "--log": "orders", "--bom": "bom", "--receipts": "receipts"}
    flags = [f"{flag}={JOINERY / name}.csv" for flag, name in tables.items()]
    visit(page, advise(folder, *flags))
    listed = list(csv.DictReader((folder / "buy.csv").read_text().splitlines()))
    expect(page.locator("h1")).to_contain_text(f"Buy {len(listed)} part")
    total = round(sum(float(line["value"]) for line in listed))
    expect(page.locator(".card").first).to_contain_text(f"{total:,}")
    assert page.locator("h2").all_text_contents()[:9] == [
        *["To buy", "Stock value", "Track record", "What to buy", "Stock value against service"],
        *["Whole orders", "Excess and dead stock", "Late suppliers", "All parts"],
    ]
    assert not re.search(r"This needs|NaN|undefined|null", page.inner_text("body"))
    expect(page.locator("#suppliers")).to_contain_text("Motion Parts")

    page.select_option("#filter", label="To buy")
    bought = zip(page.locator(".part button").all_text_contents(), column(page, 7), strict=True)
    assert dict(bought) == {line["part"]: f"{int(line['quantity']):,}" for line in listed}
    page.select_option("#filter", label="All parts")
    page.fill("#search", "timber OAK")
    expect(page.locator(".part")).to_have_count(1)
    page.fill("#search", "")
    for is_descending in (True, False):
        page.get_by_role("button", name="Min").click()
        mins = [int(text.replace(",", "")) for text in column(page, 5)]
        assert len(set(mins)) > 3 and mins == sorted(mins, reverse=is_descending)

    page.get_by_role("button", name="OAK-27").press("Enter")
    for mark in (".bars", ".band"):
        expect(page.locator(f".details {mark}")).to_be_visible()
    look(page, "example")
    page.get_by_role("button", name="OAK-27").click()
    expect(page.locator(".details")).to_have_count(0)


def test_text_stays_text_and_a_failed_part_shows(page: Page, folder: Path) -> None:
    with open(folder / "parts.csv", "w", newline="") as file:
        header = ["Part", "Description", "Supplier", "Annual demand", "Price", "On hand"]
        rows = [[MARKUP, MARKUP, MARKUP, 900, 2, 0], ["BAD", "", "", "many", 2, 0]]
        csv.writer(file).writerows([header, *rows])
    visit(page, advise(folder, "--parts", folder / "parts.csv", "--lead-time", "9", status=1))
    page.locator(".part").first.click()
    expect(page.locator(".part button").first).to_have_text(MARKUP)
    expect(page.locator("#buy summary")).to_contain_text(MARKUP)
    expect(page.locator("#bold")).to_have_count(0)
    expect(page.locator("header")).to_contain_text("no advice for 1 part")
    page.select_option("#filter", label="With no advice")
    page.get_by_role("button", name="BAD").click()
    expect(page.locator(".details")).to_contain_text("many")


def test_many_parts_stay_small_and_usable(page: Page, folder: Path) -> None:
    dice = random.Random(1)
    weeks = [date(2023, 1, 2) + timedelta(weeks=week) for week in range(WEEKS)]
    with open(folder / "parts.csv", "w", newline="") as file:
        sheet = csv.writer(file)
        sheet.writerow(["Part", "Description", "Supplier", "Price", "On hand", *weeks])
        for part in range(MANY_PARTS):
            mean, growth = dice.choice([1, 20, 3000]), dice.choice([0, 0.02])
            used = [int(dice.expovariate(1 / mean) * (1 + growth * week)) for week in range(WEEKS)]
            words = f"Hexagon socket head cap screw, stainless steel A2, size {part}"
            stock = dice.randrange(20 * mean)
            sheet.writerow([f"P-{part}", words, f"Supplier {part % 300}", 2.5, stock, *used])
    written = advise(folder, "--parts", folder / "parts.csv", "--lead-time", "14")
    print(f"{MANY_PARTS} parts take {written.stat().st_size:,} bytes")
    assert written.stat().st_size < 5_000_000
    visit(page, written)
    expect(page.locator("#count")).to_have_text("Showing 50 of 5,000")
    page.click("#more")
    expect(page.locator(".part .spark")).to_have_count(100)
    for _ in range(2):
        page.locator("[data-field=name] button").click()
    expect(page.locator(".part button").first).to_have_text("P-4999")
    page.fill("#search", "p-4321")
    page.locator(".part").click()
    expect(page.locator(".details .bars")).to_be_visible()
    look(page, "many")


def main() -> None:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-gpu", "--disable-quic"]
        )
        page, faults, requests = browser.new_page(), [], []
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda request: requests.append(request.url))
        for name, test in list(globals().items()):
            if name.startswith("test_"):
                test(page, Path(folder))
                assert not faults, faults
                print(f"test {name} ... ok")
        assert set(requests) == {(Path(folder) / "shop.html").as_uri()}, requests


main()
