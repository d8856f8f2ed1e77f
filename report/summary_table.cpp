#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "report/summary_text.h"

namespace takt {
namespace {

struct Row {
  std::string label;
  std::string number;
  std::string unit;
  std::string remark;
};

using Section = std::vector<Row>;

/// With commas between thousands, whatever the locale.
std::string grouped(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", value, decimals);
  for (std::size_t at = std::min(text.find('.'), text.size()); at > 3; at -= 3) {
    text.insert(at - 3, 1, ',');
  }
  return text;
}

std::string whole(std::int64_t count) {
  return grouped(static_cast<double>(count), 0);
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", whole(count), noun, count == 1 ? "" : "s");
}

/// To one decimal, or to two figures if it is below 1, so that little never reads as nothing.
std::string rounded(double value) {
  const bool small = value > 0 && value < 1;
  return grouped(value, small ? 1 - static_cast<int>(std::floor(std::log10(value))) : 1);
}

std::string symbol_of(TimeUnit unit) {
  return std::array{"s", "min", "h", "d"}.at(static_cast<std::size_t>(unit));
}

/// Users' text must not move the terminal's cursor.
std::string on_one_line(std::string text) {
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return text;
}

Section order_rows(const Scenario& scenario, const Summary& summary) {
  std::string remark = "of " + whole(summary.orders);
  if (summary.cancelled > 0) remark += fmt::format("; {} cancelled", whole(summary.cancelled));
  Section rows{{"Orders completed", whole(summary.completed), "", remark}};
  if (scenario.warm_up > Time()) {
    rows.push_back(
        {"Orders measured", whole(summary.measured), "",
         fmt::format("after a warm-up of {} {}", format_time(scenario.warm_up, scenario.unit),
                     symbol_of(scenario.unit))});
  }
  return rows;
}

Section lateness_rows(const Summary& summary, const std::string& unit) {
  if (summary.with_due_date == 0) return {};
  const auto late =
      std::llround(summary.percent_tardy / 100 * static_cast<double>(summary.with_due_date));
  return {
      {"On time", rounded(100 - summary.percent_tardy), "%",
       late == 0 ? "none late" : counted(late, "order") + " late"},
      {"Mean earliness", rounded(summary.mean_earliness), unit, ""},
      {"Mean tardiness", rounded(summary.mean_tardiness), unit, ""},
      {"Mean miss of due date", rounded(summary.mean_et), unit, "earliness plus tardiness"},
  };
}

Section flow_rows(const Summary& summary, const std::string& unit) {
  if (summary.measured == 0) return {};
  Section rows{{"Mean flow time", rounded(summary.mean_flow_time), unit, "arrival to completion"}};
  if (summary.percent_as_promised) {
    rows.push_back({"Ended as promised", rounded(*summary.percent_as_promised), "%",
                    fmt::format("in 80% intervals, {} {} wide on average",
                                rounded(summary.mean_promise_width), unit)});
  }
  if (summary.mean_pool_time > 0) {
    rows.push_back({"Mean pool time", rounded(summary.mean_pool_time), unit, "before release"});
  }
  if (summary.mean_floor_time != summary.mean_flow_time) {
    rows.push_back(
        {"Mean floor time", rounded(summary.mean_floor_time), unit, "a job, from its release"});
  }
  if (summary.mean_assembly_delay > 0) {
    rows.push_back({"Mean assembly delay", rounded(summary.mean_assembly_delay), unit,
                    "a part, waiting for the others"});
  }
  return rows;
}

Section machine_rows(const Scenario& scenario, const Summary& summary) {
  Section rows;
  if (summary.operations > 0) {
    rows.push_back({"Makespan", rounded(summary.makespan.since_zero() / length_of(scenario.unit)),
                    symbol_of(scenario.unit), "end of the last operation"});
  }
  std::string busiest;
  if (summary.machines.size() > 1 && summary.utilisation() > 0) {
    const auto most = std::ranges::max_element(summary.machines, {}, utilisation_of);
    const MachineId machine(most - summary.machines.begin());
    busiest = fmt::format("busiest: {}, {}%", on_one_line(scenario.names.machines[machine]),
                          rounded(100 * utilisation_of(*most)));
  }
  rows.push_back({"Utilisation", rounded(100 * summary.utilisation()), "%", busiest});
  if (summary.reworks > 0) rows.push_back({"Operations reworked", whole(summary.reworks), "", ""});
  if (summary.rejects > 0) rows.push_back({"Rejects", rounded(summary.rejects), "", ""});
  return rows;
}

/// The sections in shared columns, with a blank line before each.
std::string aligned(const std::vector<Section>& sections) {
  std::size_t label_width = 0;
  std::size_t number_width = 0;
  for (const Section& section : sections) {
    for (const Row& row : section) {
      label_width = std::max(label_width, row.label.size());
      number_width = std::max(number_width, row.number.size());
    }
  }
  std::string text;
  for (const Section& section : sections) {
    if (!section.empty()) text += '\n';
    for (const Row& row : section) {
      text += fmt::format("  {:<{}}  {:>{}} {:<3}  {}", row.label, label_width, row.number,
                          number_width, row.unit, row.remark);
      text.erase(text.find_last_not_of(' ') + 1);
      text += '\n';
    }
  }
  return text;
}

std::string heading(const Scenario& scenario, const Summary& summary) {
  const Policy& policy = summary.policy;
  const std::string rules =
      summary.plan
          ? fmt::format("planned by {}, seed {}", summary.plan->method, scenario.seed)
          : fmt::format("release {}, routing {}, dispatch {}, seed {}", policy.release.text(),
                        policy.routing.text(), policy.dispatch.text(), scenario.seed);
  return (scenario.name.empty() ? "" : on_one_line(scenario.name) + "\n") + on_one_line(rules) +
         "\n";
}

std::string warnings(const Summary& summary) {
  std::string text;
  if (!summary.overload.empty()) text += "Overloaded: " + on_one_line(summary.overload) + "\n";
  if (summary.unfinished > 0) {
    text += fmt::format("{} unfinished when the run stopped, and left out of the means.\n",
                        counted(summary.unfinished, "order"));
  }
  if (summary.completed > 0 && summary.measured == 0) {
    text += "Every completed order finished in the warm-up, so none is measured.\n";
  }
  return text.empty() ? "" : "\n" + text;
}

std::string effort(const Summary& summary, TimeUnit unit) {
  if (summary.plan) {
    return fmt::format("\n{}\n{} planned in {} s\n", plan_text(*summary.plan, unit),
                       counted(summary.operations, "operation"), rounded(summary.wall_seconds));
  }
  return fmt::format(
      "\n{} and {} in {} s{}\n", counted(summary.operations, "operation"),
      counted(summary.messages, "message"), rounded(summary.wall_seconds),
      summary.processes > 0 ? fmt::format(", across {} processes", summary.processes) : "");
}

}  // namespace

std::string summary_table(const Scenario& scenario, const Summary& summary) {
  const std::string unit = symbol_of(scenario.unit);
  return heading(scenario, summary) +
         aligned({order_rows(scenario, summary), lateness_rows(summary, unit),
                  flow_rows(summary, unit), machine_rows(scenario, summary)}) +
         warnings(summary) + effort(summary, scenario.unit);
}

}  // namespace takt
