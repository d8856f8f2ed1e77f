#include <fmt/core.h>

#include <algorithm>

#include "node/api/recovery_answers.h"

namespace takt {
namespace {

std::string label_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '"' || c == '\\' || c == '\n') escaped += '\\';
    escaped += c == '\n' ? 'n' : c;
  }
  return escaped;
}

/// Builds a document in Prometheus's text format. A sample belongs to the last family that was
/// begun.
class MetricsWriter {
 public:
  void family(std::string_view name, std::string_view help) {
    name_ = name;
    text_ += fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name, help,
                         name.ends_with("_total") ? "counter" : "gauge");
  }
  template <typename Number>
  void sample(Number value, const std::string& labels = "") {
    text_ += fmt::format("{}{} {}\n", name_, labels.empty() ? "" : "{" + labels + "}", value);
  }
  const std::string& text() const { return text_; }

 private:
  std::string_view name_;
  std::string text_;
};

/// Says which agents have a value for a metric. An unknown value is left out, because Prometheus
/// would take a 0 for a real value, or for the reset of a counter.
using IsKnown = bool (*)(const AgentEntry&);

bool is_always_known(const AgentEntry& /*agent*/) {
  return true;
}

void add_agents(MetricsWriter& out, const std::vector<AgentEntry>& agents, const Names& names) {
  const auto add_metric = [&](std::string_view name, std::string_view help, const auto& value,
                              IsKnown is_known = has_reported) {
    out.family(name, help);
    for (const AgentEntry& agent : agents) {
      if (!is_known(agent)) continue;
      out.sample(value(agent), fmt::format(R"(agent="{}")", label_text(agent.address.text(names))));
    }
  };
  add_metric(
      "takt_agent_up", "1 if the coordinator can reach the agent.",
      [](const AgentEntry& a) { return a.heard ? 1 : 0; }, is_always_known);
  add_metric(
      "takt_agent_journal_fault", "1 if it serves nothing until it is recovered.",
      [](const AgentEntry& a) { return a.journal_fault ? 1 : 0; }, is_always_known);
  add_metric("takt_agent_jobs", "Jobs that the agent holds.",
             [](const AgentEntry& a) { return a.beat.jobs; });
  add_metric("takt_agent_unsent_messages", "Its messages that await an acknowledgement.",
             [](const AgentEntry& a) { return a.beat.unsent; });
  add_metric(
      "takt_agent_starts_total", "Times that it has started.",
      [](const AgentEntry& a) { return a.boot; }, [](const AgentEntry& a) { return a.boot > 0; });
  add_metric("takt_agent_refusals_total", "Messages and connections that it has refused.",
             [](const AgentEntry& a) { return a.beat.refused; });
  add_metric("takt_agent_dropped_messages_total", "Messages that did not fit its settings.",
             [](const AgentEntry& a) { return a.beat.dropped; });
  add_metric("takt_agent_parked_jobs", "Its jobs that none of its machines can do.",
             [](const AgentEntry& a) { return a.beat.parked; });
  add_metric("takt_agent_settings_version", "The version of its settings.",
             [](const AgentEntry& a) { return a.beat.settings_version; });
}

void add_machines(MetricsWriter& out, const ShopStatus& status, Time now, const Names& names) {
  std::vector<AgentEntry> agents = status.agents;
  std::erase_if(agents, [](const AgentEntry& agent) {
    return agent.address.role() != Address::Role::machine;
  });
  const auto label = [&](const AgentEntry& agent) {
    return fmt::format(R"(machine="{}")", label_text(names.machines[agent.address.machine()]));
  };
  out.family("takt_machine_state", "1 for the state that the machine is in.");
  for (const AgentEntry& agent : agents) {
    if (state_of(agent) == "heard") continue;
    for (const char* state : {"busy", "idle", "broken", "off_shift", "no_controller", "silent",
                              "fencing", "fenced", "journal_fault"}) {
      out.sample(state_of(agent) == state ? 1 : 0,
                 fmt::format(R"({},state="{}")", label(agent), state));
    }
  }
  const auto add_metric = [&](std::string_view name, std::string_view help, const auto& value,
                              IsKnown is_known = has_reported) {
    out.family(name, help);
    for (const AgentEntry& agent : agents) {
      if (is_known(agent)) out.sample(value(agent), label(agent));
    }
  };
  add_metric("takt_machine_slowness_ratio", "Real over planned time, as learned.",
             [](const AgentEntry& a) { return a.beat.slowness; });
  add_metric("takt_machine_operation_elapsed_seconds", "Working time of the running job so far.",
             [](const AgentEntry& a) { return a.beat.elapsed / kSecond; });
  add_metric("takt_machine_operation_expected_seconds", "Expected time of the running job.",
             [](const AgentEntry& a) { return a.beat.expected / kSecond; });
  add_metric("takt_machine_overrun", "1 if the running job is far beyond its expected time.",
             [](const AgentEntry& a) { return is_overrunning(a) ? 1 : 0; });
  add_metric("takt_machine_problem", "1 if something at the machine needs a person.",
             [](const AgentEntry& a) { return problem_of(a).empty() ? 0 : 1; });
  add_metric("takt_machine_driver_up", "1 if the machine's agent can reach its driver.",
             [](const AgentEntry& a) { return is_driver_up(a) ? 1 : 0; });
  add_metric("takt_machine_on_shift", "1 if the machine's calendar is open.",
             [](const AgentEntry& a) { return a.beat.off_shift ? 0 : 1; });
  add_metric(
      "takt_machine_doubted_jobs", "Its jobs that wait for a person.",
      [&](const AgentEntry& a) {
        return std::ranges::count(status.doubts, a.address.machine(), &Doubt::machine);
      },
      is_always_known);
  add_metric(
      "takt_machine_out_of_use", "1 if it is drained, or in a maintenance that a planner entered.",
      [&](const AgentEntry& a) { return a.use.is_out(now) ? 1 : 0; }, is_always_known);
}

void add_copies(MetricsWriter& out, bool stands_by, const std::vector<CopyStatus>& copies) {
  out.family("takt_standby", "1 if this process of the coordinator stands by.");
  out.sample(stands_by ? 1 : 0);
  if (copies.empty()) return;
  const auto add_metric = [&](std::string_view name, std::string_view help,
                              CopyStatus::State least) {
    out.family(name, help);
    for (const CopyStatus& copy : copies) {
      out.sample(
          copy.state >= least ? 1 : 0,
          fmt::format(R"(agent="{}",host="{}")", label_text(copy.agent), label_text(copy.host)));
    }
  };
  add_metric("takt_copy_ready", "1 if this process of the agent holds the lease or could take it.",
             CopyStatus::State::ready);
  add_metric("takt_copy_active", "1 if this process of the agent holds the lease.",
             CopyStatus::State::active);
}

}  // namespace

std::string standby_metrics() {
  MetricsWriter out;
  add_copies(out, true, {});
  return out.text();
}

std::string status_metrics(const Answer& answer, const FormatContext& context) {
  const ShopStatus& status = answer.status.value();
  MetricsWriter out;
  out.family("takt_read_only", "1 if the coordinator cannot write its journal.");
  out.sample(answer.read_only.empty() ? 0 : 1);
  out.family("takt_failed_tasks_total", "Plans, projections and snapshots that have failed.");
  out.sample(status.failed_tasks);
  out.family("takt_recovery_in_progress", "1 while the shop is suspended for a recovery.");
  out.sample(status.recovery.in_progress ? 1 : 0);
  add_copies(out, false, status.copies);
  add_agents(out, status.agents, *context.names);
  if (is_suspended(status)) return out.text();  // Nothing else is known.
  out.family("takt_open_orders", "Orders that are accepted and not closed.");
  out.sample(status.orders.open);
  out.family("takt_closed_orders_total", "Orders that have closed.");
  out.sample(status.orders.completed, R"(status="completed")");
  out.sample(status.orders.cancelled, R"(status="cancelled")");
  out.sample(status.orders.scrapped, R"(status="scrapped")");
  out.family("takt_pooled_jobs", "Jobs that await release.");
  out.sample(status.pooled_jobs);
  out.family("takt_doubted_jobs", "Jobs that wait for a person.");
  out.sample(status.doubts.size());
  out.family("takt_at_risk_orders", "Open orders whose forecast is after their due date.");
  out.sample(status.at_risk);
  out.family("takt_settings_version", "The version of the coordinator's settings.");
  out.sample(status.settings_version);
  add_machines(out, status, answer.now, *context.names);
  return out.text();
}

}  // namespace takt
