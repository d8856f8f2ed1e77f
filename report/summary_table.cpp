#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "report/planned_times.h"
#include "report/readable.h"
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

Row time_row(std::string label, double time, const Scenario& scenario, std::string remark) {
  const ShownUnit unit = ShownUnit::for_time(time, scenario);
  return {std::move(label), unit.number(time), unit.symbol, std::move(remark)};
}

std::string time_in_words(double time, const Scenario& scenario) {
  return ShownUnit::for_time(time, scenario).text(time);
}

/// Users' text must not move the terminal's cursor.
std::string on_one_line(std::string text) {
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return text;
}

Section order_rows(const Scenario& scenario, const Summary& summary) {
  std::string remark = "of " + with_commas(summary.orders);
  if (summary.cancelled > 0)
    remark += fmt::format("; {} cancelled", with_commas(summary.cancelled));
  if (summary.period && summary.unfinished > 0)
    remark += fmt::format("; {} open at the end", with_commas(summary.unfinished));
  if (summary.measured > 0 && summary.with_due_date == 0) remark += "; none has a due date";
  Section rows{{"Orders completed", with_commas(summary.completed), "", remark}};
  if (scenario.warm_up > Time() && !summary.period) {
    rows.push_back(
        {"Orders measured", with_commas(summary.measured), "",
         fmt::format("after a warm-up of {} {}", format_time(scenario.warm_up, scenario.unit),
                     symbol_of(scenario.unit))});
  }
  return rows;
}

Section delivery_rows(const Scenario& scenario, const Summary& summary) {
  const std::optional<double> on_time = summary.percent_on_time();
  if (!on_time) return {};
  const auto late =
      std::llround(summary.percent_tardy / 100 * static_cast<double>(summary.with_due_date));
  std::string remark = fmt::format("{} of {} late", late == 0 ? "none" : with_commas(late),
                                   count_with_noun(summary.with_due_date, "order"));
  if (summary.with_due_date < summary.measured)
    remark += fmt::format("; {} more had no due date",
                          with_commas(summary.measured - summary.with_due_date));
  Section rows{{"On time", rounded(*on_time), "%", remark}};
  if (rounded(summary.weighted_percent_tardy) != rounded(summary.percent_tardy)) {
    rows.push_back({"On time, by late cost", rounded(100 - summary.weighted_percent_tardy), "%",
                    "each order counts as much as its late_cost"});
  }
  rows.push_back(time_row(
      "Mean tardiness", summary.mean_tardiness, scenario,
      late == 0 ? ""
                : fmt::format("a late order is {} late on average",
                              time_in_words(summary.mean_tardiness * 100 / summary.percent_tardy,
                                            scenario))));
  rows.push_back(time_row("Mean earliness", summary.mean_earliness, scenario, ""));
  rows.push_back(
      time_row("Mean miss of due date", summary.mean_et, scenario, "earliness plus tardiness"));
  return rows;
}

Section flow_rows(const Scenario& scenario, const Summary& summary) {
  if (summary.measured == 0) return {};
  const std::string on_floor = rounded(summary.mean_floor_wip());
  const std::string in_shop = rounded(summary.mean_wip());
  const ShownUnit period =
      ShownUnit::for_time((summary.end - scenario.warm_up) / length_of(scenario.unit), scenario);
  Section rows{
      time_row("Mean lead time", summary.mean_flow_time, scenario,
               "arrival to completion; at most " + time_in_words(summary.max_flow_time, scenario)),
      {"Mean WIP", in_shop, "",
       on_floor == in_shop ? "open orders" : fmt::format("open orders; {} on the floor", on_floor)},
      {"Throughput", rounded(summary.throughput() * period.length), "/" + period.symbol, "orders"}};
  if (summary.mean_pool_time > 0)
    rows.push_back(time_row("Mean pool time", summary.mean_pool_time, scenario, "before release"));
  if (summary.mean_floor_time != summary.mean_flow_time) {
    rows.push_back(
        time_row("Mean floor time", summary.mean_floor_time, scenario, "a job, from its release"));
  }
  if (summary.mean_assembly_delay > 0) {
    rows.push_back(time_row("Mean assembly delay", summary.mean_assembly_delay, scenario,
                            "a part, waiting for the others"));
  }
  return rows;
}

Section promise_rows(const Scenario& scenario, const Summary& summary) {
  Section rows;
  if (summary.percent_as_promised) {
    rows.push_back({"Ended as promised", rounded(*summary.percent_as_promised), "%",
                    fmt::format("in 80% intervals, {} wide on average",
                                time_in_words(summary.mean_promise_width, scenario))});
  }
  if (summary.mean_forecast_error) {
    rows.push_back(
        time_row("Mean forecast error", *summary.mean_forecast_error, scenario, "either way"));
  }
  return rows;
}

Section machine_rows(const Scenario& scenario, const Summary& summary) {
  Section rows;
  if (summary.period) {
    rows.push_back({"Operations finished", with_commas(summary.operations), "", ""});
  } else if (summary.operations > 0) {
    rows.push_back(time_row("Makespan", summary.makespan.since_zero() / length_of(scenario.unit),
                            scenario, "end of the last operation"));
  }
  std::string busiest;
  if (summary.machines.size() > 1 && summary.utilisation() > 0) {
    const auto most = std::ranges::max_element(summary.machines, {}, utilisation_of);
    const MachineId machine(most - summary.machines.begin());
    busiest = fmt::format("busiest: {}, {}%", on_one_line(scenario.names.machines[machine]),
                          rounded(100 * utilisation_of(*most)));
  }
  rows.push_back({"Utilisation", rounded(100 * summary.utilisation()), "%", busiest});
  if (summary.reworks > 0)
    rows.push_back({"Operations reworked", with_commas(summary.reworks), "", ""});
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
      text += fmt::format("  {:<{}}  {:>{}} {:<4}  {}", row.label, label_width, row.number,
                          number_width, row.unit, row.remark);
      text.erase(text.find_last_not_of(' ') + 1);
      text += '\n';
    }
  }
  return text;
}

std::string goal_words(const Policy& policy) {
  if (!policy.goal) return "";
  const bool has_service = policy.goal == Goal::just_in_time && policy.service;
  return fmt::format("goal {}{}: ", name_of(*policy.goal),
                     has_service ? fmt::format(", service {:g}%", 100 * *policy.service) : "");
}

std::string heading(const Scenario& scenario, const Summary& summary) {
  const std::string name = scenario.name.empty() ? "" : on_one_line(scenario.name) + "\n";
  if (const auto& period = summary.period) {
    return fmt::format("{}what happened from {} to {}\n", name,
                       instant_text(period->span.from, scenario),
                       instant_text(period->span.to, scenario));
  }
  const Policy& policy = summary.policy;
  const std::string rules =
      summary.plan ? fmt::format("planned by {}, seed {}", summary.plan->method, scenario.seed)
                   : fmt::format("{}release {}, routing {}, dispatch {}, seed {}",
                                 goal_words(policy), policy.release.text(), policy.routing.text(),
                                 policy.dispatch.text(), scenario.seed);
  return name + on_one_line(rules) + "\n";
}

std::string warnings(const Summary& summary) {
  std::string text;
  if (!summary.overload.empty()) text += "Overloaded: " + on_one_line(summary.overload) + "\n";
  if (summary.period) {
    for (const std::string& note : summary.period->notes) text += on_one_line(note) + ".\n";
  } else if (summary.unfinished > 0) {
    text += fmt::format("{} unfinished when the run stopped, and left out of the means.\n",
                        count_with_noun(summary.unfinished, "order"));
  }
  if (summary.completed > 0 && summary.measured == 0) {
    text += "Every completed order finished in the warm-up, so none is measured.\n";
  }
  return text.empty() ? "" : "\n" + text;
}

std::string footer(const Scenario& scenario, const Summary& summary) {
  if (summary.period) return planned_times_text(scenario, *summary.period);
  if (summary.plan) {
    return fmt::format("\n{}\n{} planned in {} s\n", plan_text(*summary.plan, scenario),
                       count_with_noun(summary.operations, "operation"),
                       rounded(summary.wall_seconds));
  }
  return fmt::format(
      "\n{} and {} in {} s{}\n", count_with_noun(summary.operations, "operation"),
      count_with_noun(summary.messages, "message"), rounded(summary.wall_seconds),
      summary.processes > 0 ? fmt::format(", across {} processes", summary.processes) : "");
}

}  // namespace

std::string summary_table(const Scenario& scenario, const Summary& summary) {
  return heading(scenario, summary) +
         aligned({delivery_rows(scenario, summary), flow_rows(scenario, summary),
                  promise_rows(scenario, summary), order_rows(scenario, summary),
                  machine_rows(scenario, summary)}) +
         warnings(summary) + footer(scenario, summary);
}

}  // namespace takt
