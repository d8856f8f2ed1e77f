"""Callers of the dashboard and the station: a program, and a person with a browser."""

import http.client
import json

from selenium.common.exceptions import WebDriverException
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

TIMEOUT = 90  # seconds; it only stops a test that hangs


class Api:
    def __init__(self, address, token, tls=None):
        """The address may end in a proxy's sub-path. `tls` is an `ssl.SSLContext`."""
        self.address, self.token, self.tls = address, token, tls

    def __call__(self, path, body=None, status=200, headers=None):
        """Sends a GET, or a POST if there is a body. The default headers carry the token."""
        host, slash, folder = self.address.partition("/")
        if self.tls:
            connection = http.client.HTTPSConnection(host, timeout=TIMEOUT, context=self.tls)
        else:
            connection = http.client.HTTPConnection(host, timeout=TIMEOUT)
        connection.request(
            "GET" if body is None else "POST",
            slash + folder + path,
            body if body is None or isinstance(body, bytes) else json.dumps(body),
            {"Authorization": f"Bearer {self.token}"} if headers is None else headers,
        )
        response = connection.getresponse()
        text = response.read().decode()
        self.headers, self.status = response.headers, response.status
        assert status in (None, response.status), text
        return json.loads(text) if "json" in response.headers["Content-Type"] else text


class Tab:
    """A browser tab. Its pages redraw themselves, so each step is tried until it works."""

    def __init__(self, browser):
        self.browser = browser

    def open(self, address, width=1280, height=900):
        screen = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        self.browser.get(f"http://{address}/")

    def until(self, step):
        return WebDriverWait(self.browser, TIMEOUT, 0.05, [WebDriverException]).until(step)

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def await_text(self, selector, text):
        self.until(lambda _: text in self.text(selector))

    def press(self, label, within="main"):
        def step(_):
            buttons = self.find(within).find_elements(By.TAG_NAME, "button")
            ready = [button for button in buttons if button.text == label and button.is_enabled()]
            return ready and not ready[0].click()

        self.until(step)

    def agree(self, label):
        self.press(label, "#question-dialog")

    def type(self, selector, text):
        self.until(lambda _: not self.find(selector).send_keys(text))

    def give_token(self, token):
        self.type("#token", token)
        self.press("Go on", "#token-dialog")

    def text(self, selector):
        return " ".join(self.find(selector).text.split())

    def count(self, selector):
        return len(self.browser.find_elements(By.CSS_SELECTOR, selector))

    def click(self, selector):
        self.until(lambda _: not self.find(selector).click())

    def follow(self, label, within="body"):
        self.until(lambda _: not self.find(within).find_element(By.LINK_TEXT, label).click())

    def fill(self, form, **values):
        """Replaces the values of a form's fields. Typing a date would depend on the locale."""
        self.until(lambda _: self.find(form).is_displayed())
        for name, value in values.items():
            self.browser.execute_script(
                "const [field, value] = arguments; field.value = value;"
                "for (const type of ['input', 'change'])"
                "  field.dispatchEvent(new Event(type, {bubbles: true}))",
                self.find(f"{form} [name={name}]"),
                str(value),
            )

    def fits(self):
        return self.browser.execute_script("return document.body.scrollWidth <= innerWidth")
