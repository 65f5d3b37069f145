"""Run `zsheet serve`, and use its page in Chromium as a person would."""

import base64
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from support import says
from zsheet.core.wording import render
from zsheet.messages import page as words
from zsheet.messages.message import Voice
from zsheet.messages.report import TALLY

LAPTOP = {"width": 1366, "height": 768}
WAIT_MS = 60_000
_DROP = """(files) => {
  const dataTransfer = new DataTransfer();
  for (const [name, data] of files)
    dataTransfer.items.add(new File([Uint8Array.from(atob(data), (c) => c.charCodeAt())], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def label(phrase, language="en"):
    return render(phrase, Voice(language, "page"))


@contextmanager
def served(*arguments, **keywords):
    """Yield the address of a server, and its process."""
    line = [sys.executable, "-m", "zsheet", "serve", "--port", "0", "--no-browser", *arguments]
    keywords["env"] = os.environ | {"ZSHEET_DEBUG": "1"} | keywords.get("env", {})
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True, **keywords) as server:
        try:
            yield server.stdout.readline().split()[3], server
        finally:
            server.send_signal(signal.SIGINT)


@contextmanager
def open_browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


class Tab:
    """The page in a browser. Rows are numbered as in the sheet, and inputs go by their header."""

    def __init__(self, browser, url, viewport=LAPTOP):
        expect.set_options(timeout=WAIT_MS)
        clipboard = ["clipboard-read", "clipboard-write"]
        self.page = browser.new_context(permissions=clipboard, viewport=viewport).new_page()
        self.page.set_default_timeout(WAIT_MS)
        self.faults = []
        self.requests = []
        self.page.on("pageerror", lambda fault: self.faults.append(str(fault)))
        self.page.on("console", lambda line: line.type == "error" and self.faults.append(line.text))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(url)
        self.page.wait_for_selector(".ag-row")
        self.page.wait_for_selector("#picker", state="attached")

    def result(self, row, name):
        return self.page.locator(f'.ag-row[row-id="{row - 1}"] [col-id="{name}"]')

    def cell(self, row, header):
        heading = self.page.locator(
            ".ag-header-cell", has=self.page.get_by_text(header, exact=True)
        )
        return self.result(row, heading.get_attribute("col-id"))

    def type(self, *texts):
        """Type cells from the focused one on, with Tab between them and Enter at the end."""
        for count, text in enumerate(texts, 1):
            self.page.keyboard.type(text)
            self.page.keyboard.press("Tab" if count < len(texts) else "Enter")

    def paste(self, lines):
        text = "".join("\t".join(map(str, line)) + "\r\n" for line in lines)
        self.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+v")

    def drop(self, *paths):
        files = [(path.name, base64.b64encode(path.read_bytes()).decode()) for path in paths]
        self.page.evaluate(_DROP, files)

    def choose(self, button, item):
        self.page.get_by_role("button", name=label(button)).click()
        self.page.locator(".q-menu").get_by_text(label(item)).click()
        expect(self.page.locator(".q-menu")).to_have_count(0)

    def download(self, item, folder):
        with self.page.expect_download() as coming:
            self.choose(words.DOWNLOAD, item)
        return saved(coming.value, folder)

    def shows(self, selector, text):
        expect(self.page.locator(selector).filter(has_text=text).first).to_be_visible()

    def says(self, selector, message, language="en", **arguments):
        """Wait until some element holds a message, given as to `support.says`."""
        deadline = time.monotonic() + WAIT_MS / 1000
        elements = self.page.locator(selector)
        while not says("\n".join(elements.all_inner_texts()), message, language, **arguments):
            assert time.monotonic() < deadline, elements.all_inner_texts()
            self.page.wait_for_timeout(50)

    def counts(self, **counts):
        self.says(".tally", TALLY, **counts)


def saved(download, folder):
    path = Path(folder) / "downloads" / download.suggested_filename
    download.save_as(path)
    return path
