#include "node/api/answers.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/values.h"

namespace takt {

std::string_view name_of(OrderStatus status) {
  return std::array{"pool", "floor", "paused", "cancelling", "completed", "cancelled", "scrapped"}
      .at(static_cast<std::size_t>(status));
}

std::string_view name_of(JobEntry::Place place) {
  return std::array{"pool", "awaiting_parts", "waiting", "running", "in_doubt", "finished"}.at(
      static_cast<std::size_t>(place));
}

std::string_view name_of(OperationEntry::Kind kind) {
  return std::array{"finished", "failed", "running", "projected"}.at(
      static_cast<std::size_t>(kind));
}

std::string in_words(std::string_view name) {
  std::string words(name);
  std::ranges::replace(words, '_', ' ');
  return words;
}

Verdict read_verdict(const DocumentNode& node) {
  return static_cast<Verdict>(read_word(node, {"unstarted", "retry", "done", "scrap", "finished"}));
}

const AgentEntry& machine_entry(const std::string& machine, const Answer& answer,
                                const Names& names) {
  const Address address = Address::of(id_named(names.machines, "machine", machine, {}));
  const std::vector<AgentEntry>& agents = answer.status.value().agents;
  return agents.at(std::ranges::find(agents, address, &AgentEntry::address) - agents.begin());
}

bool has_reported(const AgentEntry& agent) {
  return !agent.journal_fault && (agent.beat.sent > 0 || agent.address == Address::coordinator());
}

bool is_use_confirmed(const AgentEntry& agent) {
  return agent.beat.use_version >= agent.use.version;
}

std::string_view state_of(const AgentEntry& agent) {
  if (agent.fencing) return "fencing";
  if (agent.journal_fault && agent.heard) return "journal_fault";
  if (!agent.heard) return agent.fenced ? "fenced" : "silent";
  if (agent.address.role() != Address::Role::machine || !has_reported(agent)) return "heard";
  if (!agent.beat.condition) return "no_controller";
  if (agent.beat.condition == Condition::up) return agent.beat.busy ? "busy" : "idle";
  return agent.beat.condition == Condition::broken ? "broken" : "off_shift";
}

bool is_overrunning(const AgentEntry& agent) {
  return agent.heard && !agent.journal_fault && agent.beat.overrun;
}

bool is_driver_up(const AgentEntry& agent) {
  return agent.heard && (agent.beat.condition || !agent.beat.problem.empty());
}

std::string_view problem_of(const AgentEntry& agent) {
  if (!agent.heard || agent.journal_fault) return "";
  if (!agent.beat.problem.empty()) return agent.beat.problem;
  return state_of(agent) == "no_controller" ? "its driver does not answer" : "";
}

std::optional<std::string> missed_events_note(std::uint64_t since, const Answer& page) {
  if (since > page.last_event) {
    return fmt::format("the newest event is number {}, so {} is not from this shop's history",
                       page.last_event, since);
  }
  if (since + 1 >= page.first_event) return std::nullopt;
  return fmt::format("events {} to {} have expired, as they are older than the shop's retention",
                     since + 1, page.first_event - 1);
}

}  // namespace takt
