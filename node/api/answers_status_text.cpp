#include <fmt/format.h>

#include <algorithm>

#include "node/api/answers.h"
#include "node/api/answers_copies.h"
#include "node/api/recovery_answers.h"
#include "node/api/time_text.h"
#include "report/text_table.h"
#include "shop/text.h"

namespace takt {
namespace {

std::string machine_alerts_text(const std::vector<AgentEntry>& agents, Time now,
                                const FormatContext& context) {
  const auto length = [&](Duration time) { return time / length_of(context.unit); };
  std::string text;
  for (const AgentEntry& agent : agents) {
    const std::string name = agent.address.text(*context.names);
    const bool is_switched_off = (agent.beat.off_shift || agent.use.is_out(now)) &&
                                 is_driver_up(agent) && !agent.beat.condition;
    if (const std::string_view problem = problem_of(agent); !problem.empty() && !is_switched_off)
      text += fmt::format("{}: {}\n", name, problem);
    if (!is_overrunning(agent)) continue;
    text += fmt::format("{}: order {} has taken {:.1f} {}s, where {:.1f} were expected\n", name,
                        quote(agent.order_id), length(agent.beat.elapsed), name_of(context.unit),
                        length(agent.beat.expected));
  }
  return text.empty() ? text : "\nThese machines need a person:\n\n" + text;
}

/// Returns a clause for the drain and for each maintenance that has not ended.
std::vector<std::string> use_clauses(const MachineUse& use, Time now,
                                     const FormatContext& context) {
  std::vector<std::string> clauses;
  if (use.drained_since)
    clauses.push_back("drained since " + time_text_with_unit(*use.drained_since, context));
  for (const auto& [from, to] : use.maintenance) {
    if (to <= now) continue;
    clauses.push_back(from <= now ? "in maintenance until " + time_text_with_unit(to, context)
                                  : fmt::format("planned for maintenance from {} to {}",
                                                time_text_with_unit(from, context),
                                                time_text_with_unit(to, context)));
  }
  return clauses;
}

std::string machine_uses_text(const std::vector<AgentEntry>& agents, Time now,
                              const FormatContext& context) {
  std::string text;
  for (const AgentEntry& agent : agents) {
    for (const std::string& clause : use_clauses(agent.use, now, context)) {
      text += fmt::format("{}: {}{}\n", agent.address.text(*context.names), clause,
                          is_use_confirmed(agent) ? "" : " (not yet confirmed by the machine)");
    }
  }
  return text.empty() ? text : "\nThese machines are out of use, or will be:\n\n" + text;
}

std::string parked_text(const std::vector<AgentEntry>& agents, const FormatContext& context) {
  std::string text;
  for (const AgentEntry& agent : agents) {
    if (agent.beat.parked == 0) continue;
    text += fmt::format("{}: {} parked; orders include {}\n", agent.address.text(*context.names),
                        agent.beat.parked, fmt::join(agent.beat.parked_orders, ", "));
  }
  if (text.empty()) return text;
  return "\nThese stages have jobs that none of their machines can do. Install the last deployment "
         "on every computer.\nIf the jobs stay, put their machine back into the stage and deploy "
         "again, or cancel their orders:\n\n" +
         text;
}

std::string settings_text(const ShopStatus& status, const FormatContext& context) {
  std::string text;
  for (const AgentEntry& agent : status.agents) {
    const std::string name = agent.address.text(*context.names);
    if (has_reported(agent) && agent.beat.settings_version != status.settings_version) {
      text += fmt::format("{}: has settings of version {}, and the coordinator has version {}\n",
                          name, agent.beat.settings_version, status.settings_version);
    }
    if (agent.beat.dropped > 0) {
      text += fmt::format("{}: dropped messages: {}\n", name, agent.beat.dropped);
    }
  }
  if (text.empty()) return text;
  return "\nThese agents do not fit the others. Install the last deployment on every "
         "computer:\n\n" +
         text;
}

std::string at_risk_text(std::int64_t count) {
  if (count == 0) return "";
  return fmt::format("Orders at risk: {}. To list them: takt order list --at-risk\n", count);
}

/// The shop knows no order and no figure of an agent meanwhile.
std::string suspended_text(const Answer& answer, const FormatContext& context) {
  const ShopStatus& status = answer.status.value();
  std::vector<std::vector<std::string>> rows{{"Agent", "State"}};
  for (const AgentEntry& agent : status.agents)
    rows.push_back({agent.address.text(*context.names), in_words(state_of(agent))});
  return fmt::format("It is {}. {}, so the shop takes no order and shows none.\n\n{}{}",
                     time_text_with_unit(answer.now, context),
                     status.recovery.in_progress ? "A recovery is in progress"
                                                 : "The coordinator must be recovered",
                     text_table("<<", rows), recovery_status_text(answer, context));
}

}  // namespace

std::string doubts_text(const std::vector<Doubt>& doubts, const FormatContext& context) {
  const auto list = [&](bool unverified, const char* machine_heading, const std::string& advice) {
    std::vector<std::vector<std::string>> rows{{"Order", "Operation", machine_heading, "Attempt"}};
    for (const Doubt& doubt : doubts) {
      if (doubt.unverified != unverified) continue;
      rows.push_back({doubt.order_id, doubt.operation, context.names->machines[doubt.machine],
                      std::to_string(doubt.attempt)});
    }
    return rows.size() == 1 ? "" : fmt::format("\n{}\n\n{}", advice, text_table("<<<>", rows));
  };
  return list(false, "Machine",
              "These failed, or may have started. Look at each, then: takt order decide ORDER "
              "unstarted|retry|done|scrap") +
         list(true, "Likely machine",
              "A recovery could not tell how far these jobs have come. Find each one.\n"
              "Say what became of this operation: takt order decide ORDER... "
              "unstarted|retry|done|scrap\n"
              "If the whole job is done: takt order decide ORDER... finished\n"
              "If one verdict is true of every job in doubt: takt order decide --all VERDICT");
}

std::string decided_text(const std::vector<Doubt>& decided, const Answer& answer,
                         const FormatContext& context) {
  return fmt::format("Jobs decided: {}.\n{}", decided.size(),
                     doubts_text(answer.status.value().doubts, context));
}

std::string status_text(const Answer& answer, const FormatContext& context) {
  const ShopStatus& status = answer.status.value();
  if (is_suspended(status)) return suspended_text(answer, context);
  std::vector<std::vector<std::string>> rows{
      {"Agent", "State", "Jobs", "Unsent", "Starts", "Refused"}};
  for (const AgentEntry& agent : status.agents) {
    rows.push_back({agent.address.text(*context.names), in_words(state_of(agent)),
                    std::to_string(agent.beat.jobs), std::to_string(agent.beat.unsent),
                    std::to_string(agent.boot), std::to_string(agent.beat.refused)});
    if (agent.journal_fault) std::fill(rows.back().begin() + 2, rows.back().end(), "-");
  }
  return fmt::format(
      "It is {}. Orders: {} open, {} completed, {} cancelled, {} scrapped. Jobs in the pool: "
      "{}.\n{}\n{}{}{}{}{}{}",
      time_text_with_unit(answer.now, context), status.orders.open, status.orders.completed,
      status.orders.cancelled, status.orders.scrapped, status.pooled_jobs,
      at_risk_text(status.at_risk), text_table("<<>>>>", rows), copies_text(status.copies),
      recovery_status_text(answer, context),
      settings_text(status, context) + parked_text(status.agents, context) +
          machine_uses_text(status.agents, answer.now, context),
      machine_alerts_text(status.agents, answer.now, context), doubts_text(status.doubts, context));
}

std::string fence_text(const std::string& machine, const Answer& answer,
                       const FormatContext& context) {
  return fmt::format("Machine {} is fenced. Jobs routed again: {}.\n{}", quote(machine),
                     machine_entry(machine, answer, *context.names).reissued,
                     doubts_text(answer.status.value().doubts, context));
}

std::string machine_use_text(const std::string& machine, const Answer& answer,
                             const FormatContext& context) {
  const AgentEntry& agent = machine_entry(machine, answer, *context.names);
  const bool is_out = agent.use.is_out(answer.now);
  std::string text =
      fmt::format("{}Machine {} is {}.\n", answer.repeated ? "Nothing has changed. " : "",
                  quote(machine), is_out ? "out of use" : "in use");
  for (const std::string& clause : use_clauses(agent.use, answer.now, context))
    text += "It is " + clause + ".\n";
  if (is_out && agent.heard && !agent.order_id.empty())
    text += fmt::format("It will first finish its job of order {}.\n", quote(agent.order_id));
  return text;
}

}  // namespace takt
