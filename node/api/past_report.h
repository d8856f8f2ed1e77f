#pragma once

#include <functional>

#include "agents/protocol/requests.h"
#include "report/run_result.h"
#include "shop/scenario.h"

// The outputs of what really happened in a running shop, made from its history.
namespace takt {

/// How a report reaches the shop. It calls both functions only on its own thread.
struct ShopSource {
  /// Waits for the answer. It throws `InputError` for a refusal, and may throw anything else.
  std::function<Answer(RequestBody)> ask;
  /// The names behind the ids in all answers so far. They are not used after the next `ask`.
  std::function<const Names&()> names;
};

/// The arguments of the functions that write outputs. The ids in `result` belong to `scenario`.
struct PastReport {
  Scenario scenario;
  RunResult result;
};

/// Reports on `window`, which is cut to the time from the shop's first order until now. `calendar`
/// gives the time unit and the dates if the coordinator has no copy of its scenario. It throws
/// `InputError` if the window begins in the future, and whatever `shop.ask` throws.
PastReport report_past(const ShopSource& shop, Interval window, Scenario calendar);

}  // namespace takt
