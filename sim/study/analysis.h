#pragma once

#include <string>
#include <vector>

#include "sim/study/estimate.h"
#include "sim/study/logbook.h"

namespace takt {

/// A study's results, as one comparison of the first factor's levels for each combination of the
/// other factors that are not pooled.
struct Analysis {
  struct Row {
    std::string label;
    /// By measure. A replication's value is its mean over the pooled cells, since those share a
    /// seed.
    std::vector<Estimate> means;
    std::vector<Estimate> against_first;  ///< paired, by measure
    Estimate against_best;                ///< paired, by the first measure
    bool overloaded = false;              ///< in any run
  };
  struct Panel {
    std::vector<std::string> levels;  ///< of the `shown` factors
    std::vector<Row> rows;
    std::size_t best = 0;

    /// The rows that the best is not shown to beat.
    std::vector<std::string> ties() const;
  };

  /// The study must outlive it, and every run must have been made. A pooled factor that is
  /// `singled_out` is shown too, as the last.
  Analysis(const Study& of, const Results& results, const Factor* singled_out = nullptr);

  const Study* study;
  std::vector<Measure> measures;  ///< the study's own, and then every other figure
  std::vector<const Factor*> shown;
  std::vector<Panel> panels;        ///< the last shown factor changes fastest
  std::vector<Analysis> marginals;  ///< with each pooled factor singled out in turn

  /// As "network.delay 5s, generate.stages 10", of the first `count` shown factors.
  std::string title(const Panel& panel, std::size_t count) const;
  /// In a sentence or two.
  std::string method() const;
  std::string verdict(const Panel& panel) const;
  /// A heading, and a row for each level, with the study's own measures.
  std::vector<std::vector<std::string>> table(const Panel& panel) const;
};

// docs/studies.md defines every column and key.
std::string study_text(const Analysis& analysis);
std::string study_json(const Analysis& analysis);
std::string study_page(const Analysis& analysis);
/// Writes all of its files, or none.
void write_study(const std::string& directory, const Analysis& analysis, const Results& results);

}  // namespace takt
