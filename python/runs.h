#pragma once

#include <nanobind/nanobind.h>

#include <string>
#include <tuple>
#include <vector>

#include "formats/scenario/load.h"

// The entry points of takt._core. The Python files of takt/ make their arguments and results
// convenient.

namespace takt::python {

namespace nb = nanobind;

/// The fields of an `Override`, in their order.
using Settings = std::vector<std::tuple<std::string, std::string, std::string>>;

inline std::vector<Override> overrides_of(const Settings& settings) {
  std::vector<Override> overrides;
  overrides.reserve(settings.size());
  for (const auto& [key, value, option] : settings) overrides.push_back({key, value, option});
  return overrides;
}

void bind_runs(nb::module_& module);
void bind_studies(nb::module_& module);

}  // namespace takt::python
