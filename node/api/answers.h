#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "agents/protocol/requests.h"
#include "formats/document_node.h"
#include "shop/scenario.h"

// Formats the coordinator's answers as text for a person, as JSON and as metrics. Each document
// ends in a newline. docs/operations.md and docs/running-a-shop.md define every key.
namespace takt {

/// The names, time unit and calendar with which a shop's answers are written.
struct FormatContext {
  /// It must outlive the context.
  const Names* names;
  TimeUnit unit = TimeUnit::minute;
  /// The date of time 0, as in `Scenario::start`. Without it, times are written as numbers.
  std::optional<Duration> start;
  std::string time_zone;
  Duration start_fold;

  /// Returns an otherwise empty scenario, for the functions that parse dates and times.
  Scenario calendar() const {
    return {.unit = unit, .start = start, .time_zone = time_zone, .start_fold = start_fold};
  }
};

using AnswerWriter = std::string (*)(const Answer&, const FormatContext&);

std::string_view name_of(OrderStatus status);
std::string_view name_of(JobEntry::Place place);
std::string_view name_of(OperationEntry::Kind kind);
/// Writes a name such as "in_doubt" with spaces.
std::string in_words(std::string_view name);
/// Returns the id of a job in doubt: its order number, part and leg number, such as "12-0-3".
std::string id_of(const Doubt& doubt);
/// Reads "unstarted", "retry", "done", "scrap" or "finished". It throws `InputError` for any other
/// value.
Verdict read_verdict(const DocumentNode& node);

std::string orders_text(const Answer& answer, const FormatContext& context);
std::string orders_json(const Answer& answer, const FormatContext& context);
/// For `AddOrders`.
std::string added_orders_json(const Answer& answer, const FormatContext& context);

// These describe the first order in the answer, which must have one.
std::string order_text(const Answer& answer, const FormatContext& context);
std::string added_order_text(const Answer& answer, const FormatContext& context);
std::string amended_order_text(const Answer& answer, const FormatContext& context);
std::string resumed_order_text(const Answer& answer, const FormatContext& context);
std::string order_json(const Answer& answer, const FormatContext& context);
std::string quote_text(const Answer& answer, const FormatContext& context);
std::string quote_json(const Answer& answer, const FormatContext& context);
/// These two are for `ShowOrder`.
std::string order_details_text(const Answer& answer, const FormatContext& context);
std::string order_details_json(const Answer& answer, const FormatContext& context);

/// These two write one line per event, and no heading, so that pages can follow each other.
std::string events_text(std::span<const HistoryEvent> events, const FormatContext& context);
std::string events_json_lines(std::span<const HistoryEvent> events, const FormatContext& context);
std::string history_json(const Answer& answer, const FormatContext& context);
std::string timeline_json(const Answer& answer, const FormatContext& context);
/// Returns a warning if `page` cannot continue the history from the event `since` without a gap.
std::optional<std::string> missed_events_note(std::uint64_t since, const Answer& page);

// These need an answer that has a status.
/// Uses Prometheus's text format.
std::string status_metrics(const Answer& answer, const FormatContext& context);
/// The metrics of a coordinator that stands by. They say nothing about the shop.
std::string standby_metrics();
std::string status_text(const Answer& answer, const FormatContext& context);
std::string status_json(const Answer& answer, const FormatContext& context);
/// A table of the jobs in doubt, with what to do. It is empty if there are none.
std::string doubts_text(const std::vector<Doubt>& doubts, const FormatContext& context);
/// These two are for one verdict on several jobs.
std::string decided_text(const std::vector<Doubt>& decided, const Answer& answer,
                         const FormatContext& context);
std::string decided_json(const std::vector<Doubt>& decided, const Answer& answer,
                         const FormatContext& context);
std::string fence_text(const std::string& machine, const Answer& answer,
                       const FormatContext& context);
std::string machine_use_text(const std::string& machine, const Answer& answer,
                             const FormatContext& context);
/// It throws `InputError` if the shop has no such machine.
const AgentEntry& machine_entry(const std::string& machine, const Answer& answer,
                                const Names& names);

/// Whether the agent's figures are known. After a restart of the coordinator or a fence, they are
/// not until its next heartbeat. An agent with a faulty journal has none.
bool has_reported(const AgentEntry& agent);
/// Whether a machine has shown that it knows of its latest drain, resumption or maintenance.
bool is_use_confirmed(const AgentEntry& agent);
/// Returns "fencing" during a fence, and "fenced" or "silent" for an unreachable agent. A reachable
/// agent that serves nothing is "journal_fault". Any other reachable
/// machine that `has_reported` is "busy", "idle", "broken", "off_shift" or "no_controller". Any
/// other reachable agent is "heard".
std::string_view state_of(const AgentEntry& agent);
/// Whether a reachable machine's operation has run far beyond its expected time.
bool is_overrunning(const AgentEntry& agent);
/// Whether a reachable machine's agent can reach its driver, even if the device is silent.
bool is_driver_up(const AgentEntry& agent);
/// What needs a person at a reachable machine, as a clause in lower case. It is empty if nothing
/// does. The result is valid for as long as `agent`.
std::string_view problem_of(const AgentEntry& agent);

}  // namespace takt
