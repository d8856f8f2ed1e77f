#pragma once

#include <string>
#include <vector>

#include "formats/json.h"
#include "study/estimate.h"
#include "study/logbook.h"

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
    Estimate against_best;                ///< paired, by the objective
    bool overloaded = false;              ///< in any run
  };
  /// A measure in which the best row is worse than another.
  struct Drawback {
    std::size_t measure = 0;
    std::size_t other = 0;
    Estimate difference;  ///< paired: the best row less the other
  };
  struct Panel {
    std::vector<std::string> levels;  ///< of the `shown` factors
    std::vector<Row> rows;
    std::size_t best = 0;
    std::vector<std::string> ties;  ///< the rows that the best is not shown to beat
    bool meets_service = true;      ///< whether the best does, if the ranking has one
    std::vector<Drawback> worse;    ///< where the best is worse than the first row
    /// Where any other row is shown to be better than the best: the one that leads there.
    std::vector<Drawback> better_elsewhere;
  };

  /// The study must outlive it, and every run must have been made. A pooled factor that is
  /// `unpooled` is shown too, as the last.
  Analysis(const Study& of, const Results& results, const Factor* unpooled = nullptr);

  const Study* study;
  std::vector<Measure> measures;  ///< the study's own, and then every other figure
  std::size_t objective = 0;      ///< its place among them
  std::vector<const Factor*> shown;
  std::vector<Panel> panels;        ///< the last shown factor changes fastest
  std::vector<Analysis> marginals;  ///< with each pooled factor singled out in turn

  /// As "network.delay 5s, generate.stages 10", of the first `count` shown factors.
  std::string title(const Panel& panel, std::size_t count) const;
  /// In a sentence or two.
  std::string method() const;
  /// A heading, and a row for each level, with the study's shown measures.
  std::vector<std::vector<std::string>> table(const Panel& panel) const;
};

/// What a panel shows, in a few sentences: first the choice, then how sure it is and what it costs.
std::vector<std::string> conclusion_of(const Analysis& analysis, const Analysis::Panel& panel);

// docs/studies.md defines every column and key.
std::string study_text(const Analysis& analysis);
Json study_json(const Analysis& analysis);
std::string study_page(const Analysis& analysis);
/// Writes all of its files, or none.
void write_study(const std::string& directory, const Analysis& analysis, const Results& results);

}  // namespace takt
