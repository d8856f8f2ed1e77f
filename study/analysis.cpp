#include "study/analysis.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace takt {
namespace {

using Cells = std::vector<std::size_t>;

Sample sample_of(const Measure& measure, const Cells& cells, const Study& study,
                 const Results& results) {
  std::vector<double> values(study.replications);
  for (std::size_t replication = 0; replication < values.size(); ++replication) {
    for (const std::size_t cell : cells)
      values[replication] += measure(results[replication * study.cells() + cell]);
    values[replication] /= static_cast<double>(cells.size());
  }
  return {std::move(values), std::ranges::all_of(cells, [&](std::size_t cell) {
            return study.has_one_outcome(cell);
          })};
}

std::size_t index_of(const std::string& name, const std::vector<Measure>& measures) {
  return std::ranges::find(measures, name, &Measure::name) - measures.begin();
}

/// The measures in which drawbacks of the best row are reported, whatever the ranking is.
std::vector<std::size_t> drawback_measures(const Analysis& analysis) {
  const Study& study = *analysis.study;
  std::vector<std::size_t> indices;
  for (const char* name : {"percent_tardy", "mean_tardiness", "mean_flow_time", "max_flow_time",
                           "mean_wip", "mean_earliness", "rejects", "unfinished"})
    indices.push_back(index_of(name, analysis.measures));
  for (const char* name : {"weighted_percent_tardy", "mean_weighted_tardiness", "mean_cost"}) {
    if (const std::size_t index = index_of(name, analysis.measures); index < study.shown)
      indices.push_back(index);
  }
  return indices;
}

void find_drawbacks(const Analysis& analysis, const Ranking::Sampler& sample,
                    Analysis::Panel& panel) {
  for (const std::size_t index : drawback_measures(analysis)) {
    const Measure& measure = analysis.measures[index];
    const auto against = [&](std::size_t other) {
      return Analysis::Drawback{
          index, other,
          Estimate::of_difference(sample(measure, panel.best), sample(measure, other))};
    };
    if (against(0).difference.mean > 0) panel.worse.push_back(against(0));
    Analysis::Drawback most{index, panel.best};
    for (std::size_t other = 1; other < panel.rows.size(); ++other) {
      const Analysis::Drawback drawback = against(other);
      if (drawback.difference.is_surely_above(0) && drawback.difference.mean > most.difference.mean)
        most = drawback;
    }
    if (most.other != panel.best) panel.better_elsewhere.push_back(most);
  }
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
    row.overloaded = std::ranges::max(sample({"overloaded", {}}, level).values) > 0;
  }
  const Ranking::Result choice = study.ranking.choose(by_level.size(), sample);
  panel.best = choice.best;
  panel.meets_service = choice.meets_service;
  for (const std::size_t tie : choice.ties) panel.ties.push_back(panel.rows[tie].label);
  const Measure& objective = study.ranking.objective();
  for (std::size_t level = 0; level < by_level.size(); ++level) {
    panel.rows[level].against_best =
        Estimate::of_difference(sample(objective, level), sample(objective, panel.best));
  }
  find_drawbacks(analysis, sample, panel);
}

}  // namespace

Analysis::Analysis(const Study& of, const Results& results, const Factor* unpooled)
    : study(&of), measures(of.measures) {
  for (const std::string& name : figure_names()) {
    if (std::ranges::count(measures, name, &Measure::name) == 0)
      measures.emplace_back(name, SourceLocation());
  }
  objective = index_of(of.ranking.objective().name(), measures);
  std::vector<std::size_t> indices;
  for (std::size_t i = 1; i < of.factors.size(); ++i) {
    if (of.factors[i].pooled) continue;
    indices.push_back(i);
    shown.push_back(&of.factors[i]);
  }
  if (unpooled != nullptr) {
    indices.push_back(unpooled - of.factors.data());
    shown.push_back(unpooled);
  }
  std::map<std::vector<std::size_t>, std::vector<Cells>> groups;
  for (std::size_t cell = 0; cell < of.cells(); ++cell) {
    const std::vector<std::size_t> levels = of.levels_of(cell);
    std::vector<std::size_t> key(indices.size());
    std::ranges::transform(indices, key.begin(), [&](std::size_t index) { return levels[index]; });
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
    if (factor.pooled && unpooled == nullptr) marginals.emplace_back(of, results, &factor);
  }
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
  const std::size_t runs = study->simulations();
  const std::string count = fmt::format("{} {}", runs, runs == 1 ? "run" : "runs");
  const std::string_view unit = name_of(study->unit);
  if (study->has_one_outcome())
    return fmt::format("{}: one for each cell{}. Times in {}s.", count, pooled, unit);
  const char* cell =
      std::ranges::count(study->one_outcome_cells, true) > 0 ? "random cell" : "cell";
  if (study->replications == 1) {
    return fmt::format("{}: each {} on seed {}{}{}. Times in {}s.", count, cell, study->first_seed,
                       study->resamples ? ", with a resampled order list" : "", pooled, unit);
  }
  return fmt::format(
      "{}: each {} on the same {} {}, from {}{}{}. Means with 95% intervals; times in {}s.", count,
      cell, study->replications, study->resamples ? "resampled order lists" : "seeds",
      study->resamples ? "seed " : "", study->first_seed, pooled, unit);
}

std::vector<std::vector<std::string>> Analysis::table(const Panel& panel) const {
  // Where all late costs are equal, the share on time stands for the weighted share that is late.
  const bool shows_objective = objective < study->shown;
  const auto gap_column = static_cast<std::ptrdiff_t>(shows_objective ? objective + 2 : 2);
  std::vector<std::vector<std::string>> rows{{study->factors.front().name}};
  for (std::size_t i = 0; i < study->shown; ++i) rows.front().push_back(measures[i].name());
  const bool from_above = study->ranking.goal || measures[objective].more_is_better();
  rows.front().insert(rows.front().begin() + gap_column,
                      from_above ? "against the best" : "above the best");
  for (const Row& row : panel.rows) {
    std::vector<std::string>& cells =
        rows.emplace_back(1, row.label + (row.overloaded ? " *" : ""));
    for (std::size_t i = 0; i < study->shown; ++i) cells.push_back(row.means[i].text());
    Estimate gap = row.against_best;
    if (!shows_objective) gap.mean = 0 - gap.mean;
    cells.insert(cells.begin() + gap_column, &row == &panel.rows[panel.best] ? "best" : gap.text());
  }
  return rows;
}

}  // namespace takt
