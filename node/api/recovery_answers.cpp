#include "node/api/recovery_answers.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "node/api/time_text.h"

namespace takt {
namespace {

/// The status names the last recovery for this long.
constexpr Duration kRecentRecovery = kDay;

std::vector<std::string> agent_names(const std::vector<Address>& agents, const Names& names) {
  std::vector<std::string> texts;
  texts.reserve(agents.size());
  for (const Address agent : agents) texts.push_back(agent.text(names));
  return texts;
}

std::vector<std::string> machine_names(const std::vector<MachineId>& machines, const Names& names) {
  std::vector<std::string> texts;
  texts.reserve(machines.size());
  for (const MachineId machine : machines) texts.push_back(names.machines[machine]);
  return texts;
}

/// Writes a name so that a shell reads it as one word.
std::string shell_word(const std::string& name) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("/-_.").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (std::ranges::all_of(name, is_plain)) return name;
  std::string word = "'";
  for (const char c : name) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

std::string faulty_agents_text(const ShopStatus& status, const Names& names) {
  std::string lines;
  std::string first;
  for (const AgentEntry& agent : status.agents) {
    if (!agent.journal_fault) continue;
    if (first.empty()) first = agent.address.text(names);
    lines += fmt::format("{}: {}\n", agent.address.text(names), agent.journal_fault->text(names));
  }
  if (lines.empty()) return "";
  return fmt::format(
      "\nThese agents serve nothing, because their journals cannot be trusted:\n\n{}{}", lines,
      status.recovery.in_progress
          ? ""
          : fmt::format("\nTo bring them back: takt recover {}\n", shell_word(first)));
}

std::string report_text(const RecoveryReport& report, const FormatContext& context) {
  const Names& names = *context.names;
  std::string text =
      fmt::format("Recovered at {}: {}.\n", time_text_with_unit(report.time, context),
                  fmt::join(agent_names(report.recovered, names), ", "));
  if (report.orders_may_be_missing)
    text += fmt::format("Orders rebuilt from their jobs: {}.\n", report.rebuilt_orders);
  text += fmt::format("Jobs rebuilt: {}. Jobs put in doubt: {}.\n", report.rebuilt_jobs,
                      report.doubted_jobs);
  if (!report.fenced.empty()) {
    text += fmt::format("Machines left out and fenced: {}.\n",
                        fmt::join(machine_names(report.fenced, names), ", "));
  }
  if (!report.abandoned_orders.empty()) {
    text += fmt::format("Orders cancelled, as they could not be rebuilt: {}.\n",
                        fmt::join(report.abandoned_orders, ", "));
  }
  if (!report.unknown.empty()) text += "\nWhat the recovery could not know:\n\n";
  for (std::string sentence : report.unknown) {
    if (!sentence.empty())
      sentence[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(sentence[0])));
    text += fmt::format("- {}.\n", sentence);
  }
  return text;
}

Json report_json(const RecoveryReport& report, const FormatContext& context) {
  return Json::object({{"time", Json::time(report.time, context.unit)},
                       {"recovered", Json::array(agent_names(report.recovered, *context.names))},
                       {"fenced", Json::array(machine_names(report.fenced, *context.names))},
                       {"rebuilt_orders", report.rebuilt_orders},
                       {"rebuilt_jobs", report.rebuilt_jobs},
                       {"doubted_jobs", report.doubted_jobs},
                       {"orders_may_be_missing", report.orders_may_be_missing},
                       {"abandoned_orders", Json::array(report.abandoned_orders)},
                       {"unknown", Json::array(report.unknown)}});
}

}  // namespace

bool is_suspended(const ShopStatus& status) {
  return status.recovery.in_progress || std::ranges::any_of(status.agents, [](const auto& agent) {
           return agent.address == Address::coordinator() && agent.journal_fault;
         });
}

std::string recovery_wait_text(const std::vector<Address>& awaited, const ShopStatus& status,
                               const Names& names) {
  std::string text =
      fmt::format("the recovery waits for {}", fmt::join(agent_names(awaited, names), ", "));
  bool has_silent = false;
  std::string options;
  for (const AgentEntry& agent : status.agents) {
    if (agent.heard || std::ranges::count(awaited, agent.address) == 0) continue;
    has_silent = true;
    if (agent.address.role() == Address::Role::machine)
      options += " --without " + shell_word(names.machines[agent.address.machine()]);
  }
  if (has_silent) text += "; start each silent agent";
  if (!options.empty()) text += ", or run takt recover with" + options;
  return text;
}

std::string recovery_status_text(const Answer& answer, const FormatContext& context) {
  const ShopStatus& status = answer.status.value();
  std::string faults = faulty_agents_text(status, *context.names);
  if (status.recovery.in_progress) {
    return fmt::format("{}\nAt present, {}.\n", faults,
                       status.recovery.awaited.empty()
                           ? "the recovery waits until no earlier command can still reach a machine"
                           : recovery_wait_text(status.recovery.awaited, status, *context.names));
  }
  const std::optional<RecoveryReport>& last = status.recovery.last;
  if (!faults.empty() || !last || last->recovered.empty() ||
      answer.now - last->time > kRecentRecovery)
    return faults;
  return fmt::format("\nThere was a recovery at {}. To read its report: takt recover {}\n",
                     time_text_with_unit(last->time, context),
                     shell_word(last->recovered.front().text(*context.names)));
}

std::string recovered_text(const AgentEntry& agent, const Answer& answer,
                           const FormatContext& context) {
  const ShopStatus& status = answer.status.value();
  const std::string name = agent.address.text(*context.names);
  const std::optional<RecoveryReport>& last = status.recovery.last;
  const bool has_report = last && std::ranges::count(last->recovered, agent.address) > 0;
  std::string rest = (has_report ? report_text(*last, context) : "") +
                     faulty_agents_text(status, *context.names) +
                     doubts_text(status.doubts, context);
  if (!answer.repeated && has_report) return rest;
  if (!answer.repeated && agent.address.role() == Address::Role::machine)
    return fmt::format("Recovered: {}. Jobs routed again: {}.\n{}", name, agent.reissued, rest);
  if (!answer.repeated) return fmt::format("The recovery is over, and {} works.\n{}", name, rest);
  return fmt::format("There is nothing to recover: the journal of {} is sound.\n{}{}", name,
                     has_report ? "\nThis is the report of its last recovery.\n" : "", rest);
}

Json journal_fault_json(const AgentEntry& agent, const Names& names) {
  if (!agent.journal_fault) return nullptr;
  return Json::object({{"reason", name_of(agent.journal_fault->reason)},
                       {"text", agent.journal_fault->text(names)}});
}

Json recovery_json(const RecoveryStatus& recovery, const FormatContext& context) {
  return Json::object({{"in_progress", recovery.in_progress},
                       {"awaited", Json::array(agent_names(recovery.awaited, *context.names))},
                       {"last", recovery.last ? report_json(*recovery.last, context) : Json()}});
}

}  // namespace takt
