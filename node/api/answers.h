#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "agents/protocol/requests.h"
#include "formats/document_node.h"
#include "shop/scenario.h"

// A shop's answers, for a person and as JSON. Each text ends in a newline. docs/operations.md
// defines every key.

namespace takt {

/// How a shop names things and tells the time.
struct FormatContext {
  const Names* names;
  TimeUnit unit = TimeUnit::minute;
  std::optional<Duration> start;
  std::string time_zone;

  /// For the readers of dates and times.
  Scenario calendar() const { return {.unit = unit, .start = start, .time_zone = time_zone}; }
};

std::string_view name_of(OrderStatus status);
/// Its leg, as "12-0-3".
std::string id_of(const Doubt& doubt);
/// Reads "unstarted", "retry", "done" or "scrap". It throws `InputError`.
Verdict read_verdict(const DocumentNode& node);

std::string orders_text(const Answer& answer, const FormatContext& context);
std::string orders_json(const Answer& answer, const FormatContext& context);
/// For an answer about one order, in a sentence.
std::string order_text(const Answer& answer, const FormatContext& context);
std::string order_json(const Answer& answer, const FormatContext& context);

// For an answer with a status.
/// In Prometheus's text format.
std::string status_metrics(const Answer& answer, const FormatContext& context);
std::string status_text(const Answer& answer, const FormatContext& context);
std::string status_json(const Answer& answer, const FormatContext& context);
std::string fence_text(const std::string& machine, const Answer& answer,
                       const FormatContext& context);

/// "silent", "fencing", "fenced" or "heard"; for a machine that is heard, "busy", "idle", "broken",
/// "off_shift" or "no_controller".
std::string_view state_of(const AgentEntry& agent);

}  // namespace takt
