#pragma once

#include <nanobind/nanobind.h>

#include "embed/supplied_rules.h"

namespace takt::python {

namespace nb = nanobind;

/// Finds the Python rules of a scenario. A function stands in the scenario as a named rule, and is
/// recognised by the place where that name was written. `functions` maps bytes such as "routing
/// <dict>:12" to a `takt.Rule`.
///
/// The result may only be called, copied and destroyed with the GIL.
embed::SuppliedRules find_python_rules(const Scenario& scenario, const nb::dict& functions);

}  // namespace takt::python
