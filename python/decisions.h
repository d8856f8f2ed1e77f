#pragma once

#include <nanobind/nanobind.h>

#include "embed/choices.h"

// The objects that a Python rule is given. Each wraps a value of embed/choices.h.

namespace takt::python {

namespace nb = nanobind;

struct RoutingDecision {
  embed::RoutingChoice choice;
  Decision answer;     ///< What the rule has asked to send.
  nb::object options;  ///< The tuple, once it has been read.
};

struct DispatchDecision {
  embed::DispatchChoice choice;
  nb::object queue;  ///< The tuple, once it has been read.
};

struct ReleaseDecision {
  embed::ReleaseChoice choice;
  nb::object pool;  ///< The tuple, once it has been read.
  std::optional<Time> wake;
};

void bind_decisions(nb::module_& module);

}  // namespace takt::python
