"""The sections that `--trace` adds to report.html."""

from selenium.webdriver.common.keys import Keys

# Messages take 1. B finds the quick saw busy with A.
SAWS = """
stages: {cut: [quick, slow]}
products: {bar: {route: [{stage: cut, time: {quick: 4, slow: 6}}]}}
orders: [{id: A, product: bar}, {id: <b>B, product: bar, arrival: 3}]
policy: {routing: sw, patience: 100}
network: {delay: 1}
"""


def test_the_figures_and_the_decisions_of_an_order(report, tmp_path):
    page = report(SAWS, "--trace", tmp_path / "trace")
    assert "handover 6 0 0 1 min 1 min 1 min 1 min" in page.text("#latency")
    assert "all messages 14 0 0" in page.text("#latency")
    assert "1 min to 3 min 2" in page.text("#decision-time")
    assert "cut 4 1 min 1 min 1 min 1 min" in page.text("#information-age")
    assert "sample" not in page.text("#decisions")
    assert page.text("#decision-list") == (
        "cut went to quick 3 min, at stage cut, after 2 min. It had the shortest expected stay, "
        "by 2 min. Machine Time Stay Age quick 4 min 4 min 1 min slow 6 min 6 min 1 min"
    )
    page.find("#search").send_keys("<b>B", Keys.ENTER)
    page.wait_for("#decision-list .chosen", "slow 6 min 6 min")
    page.find("#traced-order").send_keys("x")
    page.wait_for("#decision-list", "Type the id of an order")


def test_a_long_run_shows_a_sample_and_fits_a_phone(report, examples, tmp_path):
    options = ["--set", "generate.orders=900", "--routing", "sp", "--trace", tmp_path / "trace"]
    page = report(examples / "flow-shop.yaml", *options, width=390)
    assert "This is a sample" in page.text("#decisions")
    assert page.find_all(".decision")
    overflow = "return document.documentElement.scrollWidth - document.documentElement.clientWidth"
    assert page.browser.execute_script(overflow) == 0


def test_a_run_with_no_trace_has_no_such_section(report):
    assert not any(section.is_displayed() for section in report(SAWS).find_all(".trace"))
