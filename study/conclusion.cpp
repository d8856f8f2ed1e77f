#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "study/analysis.h"
#include "study/measure_label.h"

namespace takt {
namespace {

constexpr std::size_t kMaxTiesNamed = 3;
constexpr std::string_view kOnTimeOrder =
    "the fewest late orders by late cost, then the least tardiness, then the shortest lead time";

std::string choice_sentence(const Analysis& analysis, const Analysis::Panel& panel) {
  const Study& study = *analysis.study;
  const std::string& best = panel.rows[panel.best].label;
  if (study.ranking.goal) {
    return fmt::format("{} for the goal {}: {}.", study.recommends ? "Recommended" : "Best",
                       name_of(*study.ranking.goal), best);
  }
  const Measure& objective = study.ranking.objective();
  const bool high = objective.more_is_better();
  if (!study.recommends)
    return fmt::format("{} {}: {}.", high ? "Highest" : "Lowest", objective.name(), best);
  return fmt::format("Recommended, for the {} {}: {}.", high ? "highest" : "lowest",
                     objective.name(), best);
}

std::string goal_sentence(const Analysis& analysis, const Analysis::Panel& panel) {
  const std::optional<double> service = analysis.study->ranking.service;
  if (!service) return fmt::format("That goal asks for {}.", kOnTimeOrder);
  const double target = 100 * *service;
  if (!panel.meets_service)
    return fmt::format("None has {:g}% on time, so the choice is by {}.", target, kOnTimeOrder);
  const auto share = std::ranges::find(analysis.measures, "percent_on_time", &Measure::name);
  const Estimate& on_time = panel.rows[panel.best].means.at(share - analysis.measures.begin());
  const bool unsure = !on_time.is_exact && (std::isnan(on_time.margin) || on_time.low() < target);
  return fmt::format("It has the least earliness of those with {:g}% on time{}.", target,
                     unsure ? ", but it meets that share only within noise" : "");
}

std::string ties_sentence(const Analysis::Panel& panel) {
  const std::vector<std::string>& ties = panel.ties;
  const bool are_exact = std::ranges::all_of(panel.rows, [&](const Analysis::Row& row) {
    return row.against_best.is_exact || std::ranges::count(ties, row.label) == 0;
  });
  const char* verdict = are_exact ? "It ties with" : "It is not shown to beat";
  if (ties.size() > kMaxTiesNamed) return fmt::format("{} {} of the others.", verdict, ties.size());
  return fmt::format("{}: {}.", verdict, fmt::join(ties, "; "));
}

/// Returns the plain name of the drawback's measure, and its size with a unit.
std::pair<std::string, std::string> in_words(const Analysis& analysis,
                                             const Analysis::Drawback& drawback) {
  const auto [name, unit] =
      MeasureLabel::of(analysis.measures[drawback.measure].name(), analysis.study->unit);
  return {name, drawback.difference.text() + (unit.empty() ? "" : " " + unit)};
}

std::string worse_sentence(const Analysis& analysis, const Analysis::Panel& panel) {
  std::vector<std::string> parts;
  for (const Analysis::Drawback& drawback : panel.worse) {
    const auto [name, size] = in_words(analysis, drawback);
    parts.push_back(fmt::format("{} rises by {}{}", name, size,
                                drawback.difference.is_surely_above(0) ? "" : " (within noise)"));
  }
  const std::string& first = panel.rows.front().label;
  if (parts.empty())
    return fmt::format("Against '{}', delivery, lead time, WIP and earliness get no worse.", first);
  return fmt::format("What gets worse against '{}': {}.", first, fmt::join(parts, "; "));
}

std::string elsewhere_sentence(const Analysis& analysis, const Analysis::Panel& panel) {
  std::vector<std::string> parts;
  for (const Analysis::Drawback& drawback : panel.better_elsewhere) {
    const auto [name, size] = in_words(analysis, drawback);
    parts.push_back(
        fmt::format("{} is {} lower under '{}'", name, size, panel.rows[drawback.other].label));
  }
  return fmt::format("What it gives up: {}.", fmt::join(parts, "; "));
}

}  // namespace

std::vector<std::string> conclusion_of(const Analysis& analysis, const Analysis::Panel& panel) {
  if (std::isnan(panel.rows[panel.best].means[analysis.objective].mean))
    return {"No run has " + analysis.measures[analysis.objective].name() + "."};
  std::vector<std::string> sentences{choice_sentence(analysis, panel)};
  if (analysis.study->ranking.goal) sentences.push_back(goal_sentence(analysis, panel));
  if (!panel.ties.empty()) sentences.push_back(ties_sentence(panel));
  if (panel.best != 0) sentences.push_back(worse_sentence(analysis, panel));
  if (!panel.better_elsewhere.empty()) sentences.push_back(elsewhere_sentence(analysis, panel));
  if (std::ranges::any_of(panel.rows, &Analysis::Row::overloaded))
    sentences.emplace_back("A * marks a shop that was overloaded in some run.");
  return sentences;
}

}  // namespace takt
