#pragma once

#include <string>
#include <vector>

#include "formats/json.h"
#include "study/estimate.h"
#include "study/logbook.h"

namespace takt {

/// The statistics of a study's results. It has one *panel* for each combination of the factors that
/// are neither the first nor pooled. A panel compares the levels of the first factor, one per row.
/// Differences are paired: they are computed seed by seed.
struct Analysis {
  struct Row {
    std::string label;
    /// One per measure. A replication's value is its mean over the pooled cells, because those
    /// share a seed.
    std::vector<Estimate> means;
    /// This row minus the first row, per measure.
    std::vector<Estimate> against_first;
    /// This row minus the best row, in the objective.
    Estimate against_best;
    bool overloaded = false;  ///< Whether any of its runs was overloaded.

    /// Whether nothing in any of its cells is random.
    bool has_one_outcome() const { return means.front().is_exact; }
  };
  /// A measure in which the best row is worse than another.
  struct Drawback {
    std::size_t measure = 0;  ///< An index into `measures`.
    std::size_t other = 0;    ///< The index of the other row.
    Estimate difference;      ///< The best row minus the other row.
  };
  struct Panel {
    std::vector<std::string> levels;  ///< The label of each `shown` factor's level.
    std::vector<Row> rows;
    std::size_t best = 0;           ///< An index into `rows`.
    std::vector<std::string> ties;  ///< The labels of rows that the best is not shown to beat.
    /// False if the ranking has a service level and no row meets it.
    bool meets_service = true;
    /// The measures in which the best row is worse than the first row.
    std::vector<Drawback> worse;
    /// The measures in which a row other than the first beats the best row by more than noise. Each
    /// names the row that leads in that measure.
    std::vector<Drawback> better_elsewhere;
  };

  /// The study must outlive the analysis, and `results` must contain every run. `unpooled` may
  /// point to one of the study's pooled factors, which is then shown as the last factor.
  Analysis(const Study& of, const Results& results, const Factor* unpooled = nullptr);

  const Study* study;
  /// The study's own measures, followed by every other figure.
  std::vector<Measure> measures;
  std::size_t objective = 0;  ///< The index of the objective in `measures`.
  /// The factors whose levels distinguish the panels.
  std::vector<const Factor*> shown;
  /// The last shown factor changes fastest.
  std::vector<Panel> panels;
  /// One analysis per pooled factor, in which that factor is shown.
  std::vector<Analysis> marginals;

  /// Names the panel's levels of the first `count` shown factors, as in "network.delay 5s,
  /// generate.stages 10".
  std::string title(const Panel& panel, std::size_t count) const;
  /// Describes the runs and the intervals for a person.
  std::string method() const;
  /// Returns the text of a panel's table: a heading row, and then one row per level.
  std::vector<std::vector<std::string>> table(const Panel& panel) const;
};

/// Summarises a panel in a few sentences: which level is best, how certain that is, and what it
/// makes worse.
std::vector<std::string> conclusion_of(const Analysis& analysis, const Analysis::Panel& panel);

/// Says in a few sentences what the study's intervals cannot show, or why it has none, with the
/// remedy. There may be nothing to say.
std::vector<std::string> caveats_of(const Analysis& analysis);

// The results as text, as JSON and as an HTML page. docs/studies.md defines every column and key.
std::string study_text(const Analysis& analysis);
Json study_json(const Analysis& analysis);
std::string study_page(const Analysis& analysis);
/// Writes all the result files to `directory`. If one cannot be written, it throws
/// `std::system_error` and leaves the older files as they were.
void write_study(const std::string& directory, const Analysis& analysis, const Results& results);

}  // namespace takt
