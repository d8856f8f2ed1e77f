#pragma once

#include <functional>
#include <optional>
#include <string>

#include "embed/choices.h"

// Rules that the calling program supplies as functions. A function must return valid positions. It
// may throw, which ends the run.

namespace takt::embed {

template <typename Answer, typename Choice>
struct Supplied {
  using Function = std::function<Answer(Choice&&)>;

  /// Makes the function of one agent, when that agent first needs it.
  std::function<Function()> make;
  std::string name;  ///< For the summary and for errors.
};

struct SuppliedRouting : Supplied<Decision, RoutingChoice> {
  /// The named rule for projections.
  std::string substitute;
  /// If it is false, no machine is asked, as under `sp`.
  bool needs_forecasts = true;
};

struct SuppliedDispatch : Supplied<std::size_t, DispatchChoice> {
  /// The named rule for projections, and for forecasts unless the function `answers_forecasts`.
  std::string substitute;
  bool answers_forecasts = true;
  bool needs_next_queue = false;
};

struct SuppliedRelease : Supplied<ReleaseAnswer, ReleaseChoice> {
  /// A time as a scenario writes it. If it is empty, the rule is asked after every change.
  std::string period;
};

struct SuppliedRules {
  std::optional<SuppliedRouting> routing;
  std::optional<SuppliedDispatch> dispatch;
  std::optional<SuppliedRelease> release;

  bool empty() const { return !routing && !dispatch && !release; }
};

}  // namespace takt::embed
