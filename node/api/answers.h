#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "agents/protocol/requests.h"
#include "formats/document_node.h"
#include "shop/scenario.h"

// A shop's answers, for a person and as JSON. Each text ends in a newline. docs/operations.md
// defines every key.

// Formats the coordinator's answers as text for a person, as JSON and as metrics. Each document
// ends in a newline. docs/operations.md defines every key.
namespace takt {

/// The names, time unit and calendar with which a shop's answers are written.
struct FormatContext {
  /// It must outlive the context.
  const Names* names;
  TimeUnit unit = TimeUnit::minute;
  /// The date of time 0, as in `Scenario::start`. Without it, times are written as numbers.
  std::optional<Duration> start;
  std::string time_zone;

  /// Returns an otherwise empty scenario, for the functions that parse dates and times.
  Scenario calendar() const { return {.unit = unit, .start = start, .time_zone = time_zone}; }
};

std::string_view name_of(OrderStatus status);
/// Returns the id of a job in doubt: its order number, part and leg number, such as "12-0-3".
std::string id_of(const Doubt& doubt);
/// Reads "unstarted", "retry", "done" or "scrap". It throws `InputError` for any other value.
Verdict read_verdict(const DocumentNode& node);

std::string orders_text(const Answer& answer, const FormatContext& context);
std::string orders_json(const Answer& answer, const FormatContext& context);
/// These two describe the first order in the answer, which must have one.
std::string order_text(const Answer& answer, const FormatContext& context);
std::string order_json(const Answer& answer, const FormatContext& context);

// The next four need an answer that has a status.
/// Uses Prometheus's text format.
std::string status_metrics(const Answer& answer, const FormatContext& context);
std::string status_text(const Answer& answer, const FormatContext& context);
std::string status_json(const Answer& answer, const FormatContext& context);
std::string fence_text(const std::string& machine, const Answer& answer,
                       const FormatContext& context);

/// Returns "fencing" during a fence, and "fenced" or "silent" for an unreachable agent. A reachable
/// machine is "busy", "idle", "broken", "off_shift" or "no_controller". Any other reachable agent
/// is "heard".
std::string_view state_of(const AgentEntry& agent);
/// Whether a reachable machine's operation has run far beyond its expected time.
bool is_overrunning(const AgentEntry& agent);
/// Whether a reachable machine's agent can reach its driver, even if the device is silent.
bool is_driver_up(const AgentEntry& agent);
/// What needs a person at a reachable machine, as a clause in lower case. It is empty if nothing
/// does. The result is valid for as long as `agent`.
std::string_view problem_of(const AgentEntry& agent);

}  // namespace takt
