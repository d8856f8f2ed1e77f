"""Fixtures that open a run's report in Chromium."""

import json

import pytest
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

TIMEOUT = 60  # seconds; it only stops a test that hangs


class Page:
    """An open report, and the summary of its run."""

    def __init__(self, browser, out, width):
        self.browser = browser
        self.url = (out / "report.html").as_uri()
        self.summary = json.loads((out / "summary.json").read_text())
        screen = {"width": width, "height": 1000, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        browser.get(self.url)

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def find_all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def text(self, selector):
        """What a person sees there, with one space for each gap."""
        return " ".join(self.find(selector).text.split())

    def wait_for(self, selector, text):
        try:
            WebDriverWait(self.browser, TIMEOUT, 0.05).until(lambda _: text in self.text(selector))
        finally:
            assert text in self.text(selector)

    def point_at(self, selector, across=0.5, down=0.5):
        """Actions that begin with the pointer at those shares of an element's width and height."""
        target = self.find(selector)
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'nearest'})", target)
        # A scroll hides the tooltip, and its event comes with the next frame.
        self.browser.execute_async_script("requestAnimationFrame(arguments[0])")
        x, y = (across - 0.5) * target.size["width"], (down - 0.5) * target.size["height"]
        return ActionChains(self.browser, duration=0).move_to_element_with_offset(target, x, y)

    def problems(self):
        """Returns the console's messages, and every address that the page requested but its own."""
        log = self.browser.get_log("performance")
        events = [json.loads(entry["message"])["message"] for entry in log]
        requests = [
            event["params"]["request"]["url"]
            for event in events
            if event["method"] == "Network.requestWillBeSent"
            and event["params"]["documentURL"] == self.url
        ]
        console = [entry["message"] for entry in self.browser.get_log("browser")]
        assert self.url in requests  # or else the log is not being kept
        return console + [url for url in requests if url != self.url]


@pytest.fixture
def report(takt, browser, tmp_path):
    """Simulates a file, or a scenario's text, and opens its report, which must log nothing."""
    pages = []

    def open_report(scenario, *arguments, width=1400):
        if isinstance(scenario, str):
            (tmp_path / "shop.yaml").write_text(scenario)
            scenario = tmp_path / "shop.yaml"
        takt("sim", scenario, *arguments, "--out", tmp_path / "out")
        pages.append(Page(browser, tmp_path / "out", width))
        return pages[-1]

    yield open_report
    for page in pages:
        assert page.problems() == []
