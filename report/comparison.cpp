#include "report/comparison.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "report/readable.h"
#include "report/text_table.h"

namespace takt {
namespace {

struct ComparedFigure {
  enum class Kind : std::uint8_t { share_on_time, time, orders };

  const char* label;
  const char* words;  ///< Its name within a sentence.
  Kind kind;
  double (*of)(const Summary&);
};

template <auto kFigure>
double figure_in(const Summary& summary) {
  return std::invoke(kFigure, summary);
}

template <auto kShare>
double complement_of(const Summary& summary) {
  return 100 - summary.*kShare;
}

/// Returns the figures that apply to these runs, with the most important first.
std::vector<ComparedFigure> compared_figures(const std::vector<const Summary*>& runs) {
  using enum ComparedFigure::Kind;
  const auto in_any = [&](auto predicate) {
    return std::ranges::any_of(runs, [&](const Summary* run) { return predicate(*run); });
  };
  const bool dated = in_any([](const Summary& run) { return run.with_due_date > 0; });
  const bool weighted = in_any([](const Summary& run) {
    return rounded(run.weighted_percent_tardy) != rounded(run.percent_tardy);
  });
  const bool unfinished = in_any([](const Summary& run) { return run.unfinished > 0; });
  std::vector<ComparedFigure> figures;
  const auto add = [&](bool wanted, ComparedFigure figure) {
    if (wanted) figures.push_back(figure);
  };
  add(dated, {"On time", "orders on time", share_on_time, complement_of<&Summary::percent_tardy>});
  add(weighted, {"On time, by late cost", "orders on time by late cost", share_on_time,
                 complement_of<&Summary::weighted_percent_tardy>});
  add(dated, {"Mean tardiness", "tardiness", time, figure_in<&Summary::mean_tardiness>});
  add(true, {"Mean lead time", "mean lead time", time, figure_in<&Summary::mean_flow_time>});
  add(true, {"Longest lead time", "longest lead time", time, figure_in<&Summary::max_flow_time>});
  add(true, {"Mean WIP", "WIP", orders, figure_in<&Summary::mean_wip>});
  add(true, {"Mean floor time", "floor time", time, figure_in<&Summary::mean_floor_time>});
  add(dated, {"Mean earliness", "earliness", time, figure_in<&Summary::mean_earliness>});
  add(dated, {"Mean miss of due date", "miss of due date", time, figure_in<&Summary::mean_et>});
  add(unfinished, {"Left unfinished", "unfinished orders", orders,
                   [](const Summary& run) { return static_cast<double>(run.unfinished); }});
  return figures;
}

ShownUnit unit_of(const ComparedFigure& figure, const std::vector<const Summary*>& runs,
                  const Scenario& scenario) {
  if (figure.kind == ComparedFigure::Kind::share_on_time) return {"%"};
  if (figure.kind == ComparedFigure::Kind::orders) return {"orders"};
  double longest = 0;
  for (const Summary* run : runs) longest = std::max(longest, figure.of(*run));
  return ShownUnit::for_time(longest, scenario);
}

}  // namespace

Scenario under_plain_rule(Scenario scenario, std::string_view dispatch) {
  Policy& policy = scenario.policy;
  policy.release = {"immediate"};
  policy.routing = {"first-idle"};
  policy.dispatch = {std::string(dispatch)};
  policy.goal.reset();
  policy.service.reset();
  policy.projection = false;
  return scenario;
}

std::string comparison_table(const Scenario& scenario, const Summary& run,
                             const std::vector<Baseline>& baselines) {
  std::vector<const Summary*> runs{&run};
  std::vector<std::vector<std::string>> rows{{"", "This policy"}};
  for (const Baseline& baseline : baselines) {
    runs.push_back(&baseline.summary);
    rows.front().push_back("  " + baseline.heading);
  }
  std::vector<std::vector<const char*>> worse(runs.size());
  for (const ComparedFigure& figure : compared_figures(runs)) {
    const ShownUnit unit = unit_of(figure, runs, scenario);
    const double sign = figure.kind == ComparedFigure::Kind::share_on_time ? -1 : 1;
    std::vector<std::string>& cells =
        rows.emplace_back(1, fmt::format("{} ({})", figure.label, unit.symbol));
    for (std::size_t i = 0; i < runs.size(); ++i) {
      cells.push_back(unit.number(figure.of(*runs[i])));
      // A difference that the table does not show is not named.
      if (cells.back() != cells[1] && sign * (figure.of(run) - figure.of(*runs[i])) > 0)
        worse[i].push_back(figure.words);
    }
  }
  std::string text = text_table("<" + std::string(runs.size(), '>'), rows) + "\n";
  for (std::size_t i = 1; i < runs.size(); ++i) {
    const std::string& name = baselines[i - 1].name;
    text += worse[i].empty() ? fmt::format("This policy is worse than {} in none of these.\n", name)
                             : fmt::format("This policy is worse than {} in: {}.\n", name,
                                           fmt::join(worse[i], ", "));
  }
  return text +
         "Each column is one run; takt study shows which differences hold over many seeds.\n";
}

}  // namespace takt
