#include "sim/study/analysis.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace takt {
namespace {

using Cells = std::vector<std::size_t>;

std::vector<double> sample_of(const Measure& measure, const Cells& cells, const Study& study,
                              const Results& results) {
  std::vector<double> sample(study.replications);
  for (std::size_t replication = 0; replication < sample.size(); ++replication) {
    for (const std::size_t cell : cells)
      sample[replication] += measure(results[replication * study.cells() + cell]);
    sample[replication] /= static_cast<double>(cells.size());
  }
  return sample;
}

void compare(const std::vector<Cells>& by_level, const Analysis& analysis, const Results& results,
             Analysis::Panel& panel) {
  const Study& study = *analysis.study;
  const auto sample = [&](const Measure& measure, std::size_t level) {
    return sample_of(measure, by_level[level], study, results);
  };
  for (std::size_t level = 0; level < by_level.size(); ++level) {
    Analysis::Row& row =
        panel.rows.emplace_back(Analysis::Row{study.factors.front().levels[level].label});
    for (const Measure& measure : analysis.measures) {
      row.means.push_back(Estimate::of(sample(measure, level)));
      row.against_first.push_back(
          Estimate::of_difference(sample(measure, level), sample(measure, 0)));
    }
    row.overloaded = std::ranges::max(sample({"overloaded", {}}, level)) > 0;
    const double best = panel.rows[panel.best].means.front().mean;
    if (std::isnan(best) || analysis.measures.front().loss(row.means.front().mean - best) < 0) panel.best = level;
  }
  for (std::size_t level = 0; level < by_level.size(); ++level) {
    const Measure& first = analysis.measures.front();
    panel.rows[level].against_best =
        Estimate::of_difference(sample(first, level), sample(first, panel.best));
  }
}

}  // namespace

Analysis::Analysis(const Study& of, const Results& results, const Factor* singled_out)
    : study(&of), measures(of.measures) {
  for (const std::string& name : figure_names()) {
    if (std::ranges::count(measures, name, &Measure::name) == 0)
      measures.emplace_back(name, Place());
  }
  std::vector<std::size_t> places;
  for (std::size_t i = 1; i < of.factors.size(); ++i) {
    if (of.factors[i].pooled) continue;
    places.push_back(i);
    shown.push_back(&of.factors[i]);
  }
  if (singled_out != nullptr) {
    places.push_back(singled_out - of.factors.data());
    shown.push_back(singled_out);
  }
  std::map<std::vector<std::size_t>, std::vector<Cells>> groups;
  for (std::size_t cell = 0; cell < of.cells(); ++cell) {
    const std::vector<std::size_t> levels = of.levels_of(cell);
    std::vector<std::size_t> key(places.size());
    std::ranges::transform(places, key.begin(), [&](std::size_t place) { return levels[place]; });
    groups.try_emplace(key, of.factors.front().levels.size())
        .first->second[levels.front()]
        .push_back(cell);
  }
  for (const auto& [key, by_level] : groups) {
    Panel& panel = panels.emplace_back();
    for (std::size_t i = 0; i < key.size(); ++i)
      panel.levels.push_back(shown[i]->levels[key[i]].label);
    compare(by_level, *this, results, panel);
  }
  for (const Factor& factor : of.factors) {
    if (factor.pooled && singled_out == nullptr) marginals.emplace_back(of, results, &factor);
  }
}

std::vector<std::string> Analysis::Panel::ties() const {
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i != best && !std::isnan(rows[i].against_best.mean) &&
        !rows[i].against_best.excludes_zero())
      labels.push_back(rows[i].label);
  }
  return labels;
}

std::string Analysis::title(const Panel& panel, std::size_t count) const {
  std::string text;
  for (std::size_t i = 0; i < count; ++i)
    text += fmt::format("{}{} {}", i == 0 ? "" : ", ", shown[i]->name, panel.levels[i]);
  return text;
}

std::string Analysis::method() const {
  std::string pooled;
  for (const Factor& factor : study->factors) {
    if (factor.pooled) pooled += (pooled.empty() ? ", averaged over " : ", ") + factor.name;
  }
  return fmt::format(
      "{} runs: each cell on the same {} seeds, from {}{}. Means with 95% intervals; times in {}s.",
      study->runs(), study->replications, study->first_seed, pooled, name_of(study->unit));
}

std::string Analysis::verdict(const Panel& panel) const {
  const Row& best = panel.rows[panel.best];
  if (std::isnan(best.means.front().mean)) return "No run has " + measures.front().name() + ".";
  std::string text =
      fmt::format("{}{} {}: {}.", study->recommends ? "Recommended, for the " : "",
                  measures.front().more_is_better() ? "highest" : "lowest",
                  measures.front().name(), best.label);
  text.front() = static_cast<char>(std::toupper(text.front()));
  const std::vector<std::string> ties = panel.ties();
  constexpr std::size_t kMostNamed = 3;
  if (ties.size() > kMostNamed) {
    text += fmt::format(" It is not shown to beat {} of the others.", ties.size());
  } else if (!ties.empty()) {
    for (const std::string& tie : ties)
      text += (&tie == &ties.front() ? " It is not shown to beat: " : "; ") + tie;
    text += '.';
  }
  if (std::ranges::any_of(panel.rows, &Row::overloaded))
    text += " A * marks a shop that was overloaded in some run.";
  return text;
}

std::vector<std::vector<std::string>> Analysis::table(const Panel& panel) const {
  std::vector<std::vector<std::string>> rows{{study->factors.front().name}};
  for (const Measure& measure : study->measures) rows.front().push_back(measure.name());
  rows.front().insert(rows.front().begin() + 2, "above the best");
  for (const Row& row : panel.rows) {
    std::vector<std::string>& cells =
        rows.emplace_back(1, row.label + (row.overloaded ? " *" : ""));
    for (std::size_t i = 0; i < study->measures.size(); ++i) cells.push_back(row.means[i].text());
    cells.insert(cells.begin() + 2,
                 &row == &panel.rows[panel.best] ? "best" : row.against_best.text());
  }
  return rows;
}

}  // namespace takt
