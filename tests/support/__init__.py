"""Code that the tests of several folders share."""

import pytest

# A failed assertion in these modules then shows its values, as it does in a test.
pytest.register_assert_rewrite("support.cells", "support.shops", "support.sites")
