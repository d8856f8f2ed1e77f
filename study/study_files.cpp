#include <fmt/format.h>

#include <cmath>

#include "formats/json.h"
#include "formats/sheets/csv.h"
#include "report/staged_files.h"
#include "report/text_table.h"
#include "study/analysis.h"

namespace takt {
namespace {

std::string csv_number(double value) {
  return std::isnan(value) ? "" : fmt::format("{}", value);
}

std::string runs_csv(const Study& study, const Results& results) {
  std::string csv;
  for (const Factor& factor : study.factors) csv += csv_text(factor.name) + ",";
  csv += "seed";
  for (const std::string& name : figure_names()) csv += "," + name;
  csv += ",one_outcome";
  for (std::size_t run = 0; run < results.size(); ++run) {
    csv += '\n';
    const std::vector<std::size_t> levels = study.levels_of(run % study.cells());
    for (std::size_t i = 0; i < levels.size(); ++i)
      csv += csv_text(study.factors[i].levels[levels[i]].label) + ",";
    csv += std::to_string(study.first_seed + run / study.cells());
    for (const double figure : results[run]) csv += "," + csv_number(figure);
    csv += study.has_one_outcome(run % study.cells()) ? ",1" : ",0";
  }
  return csv + "\n";
}

/// Scripts may rely on numbers in `low` and `high` if there are several replications.
Estimate with_bounds(Estimate estimate, const Study& study) {
  if (estimate.is_exact && study.replications > 1) estimate.margin = 0;
  return estimate;
}

using Estimates = std::vector<Estimate> Analysis::Row::*;

std::string estimates_heading(const Analysis& analysis, std::string_view further = "") {
  std::string csv = csv_text(analysis.study->factors.front().name);
  for (const Factor* factor : analysis.shown) csv += "," + csv_text(factor->name);
  return fmt::format("{}{},measure,mean,low,high,replications,one_outcome\n", csv, further);
}

/// Returns one line per row and measure, without the first `skipped` rows of each panel. With
/// `names_last`, the name of the last shown factor comes before its level.
std::string estimate_lines(const Analysis& analysis, Estimates estimates, std::size_t skipped,
                           bool names_last = false) {
  std::string csv;
  for (const Analysis::Panel& panel : analysis.panels) {
    std::string levels;
    for (const std::string& level : panel.levels) {
      if (names_last && &level == &panel.levels.back())
        levels += "," + csv_text(analysis.shown.back()->name);
      levels += "," + csv_text(level);
    }
    for (std::size_t row = skipped; row < panel.rows.size(); ++row) {
      for (std::size_t i = 0; i < analysis.measures.size(); ++i) {
        const Estimate estimate = with_bounds((panel.rows[row].*estimates)[i], *analysis.study);
        csv += fmt::format("{}{},{},{},{},{},{},{:d}\n", csv_text(panel.rows[row].label), levels,
                           csv_text(analysis.measures[i].name()), csv_number(estimate.mean),
                           csv_number(estimate.low()), csv_number(estimate.high()),
                           analysis.study->replications, estimate.is_exact);
      }
    }
  }
  return csv;
}

std::string marginals_csv(const Analysis& analysis) {
  std::string csv = estimates_heading(analysis, ",factor,level");
  for (const Analysis& marginal : analysis.marginals)
    csv += estimate_lines(marginal, &Analysis::Row::means, 0, true);
  return csv;
}

Json estimate_json(const Analysis& analysis, Estimate estimate) {
  estimate = with_bounds(estimate, *analysis.study);
  return Json::object(
      {{"mean", estimate.mean}, {"low", estimate.low()}, {"high", estimate.high()}});
}

Json drawbacks_json(const Analysis& analysis, const Analysis::Panel& panel,
                    const std::vector<Analysis::Drawback>& drawbacks) {
  return Json::array(drawbacks, [&](const Analysis::Drawback& drawback) {
    const Estimate& by = drawback.difference;
    return Json::object({{"measure", analysis.measures[drawback.measure].name()},
                         {"than", panel.rows[drawback.other].label},
                         {"by", estimate_json(analysis, by)},
                         {"within_noise", by.is_exact ? Json() : Json(!by.is_surely_above(0))}});
  });
}

Json panel_json(const Analysis& analysis, const Analysis::Panel& panel) {
  Json::Members levels;
  for (std::size_t i = 0; i < panel.levels.size(); ++i)
    levels.emplace_back(analysis.shown[i]->name, panel.levels[i]);
  Json::Members rows;
  for (const Analysis::Row& row : panel.rows) {
    Json::Members means;
    for (std::size_t i = 0; i < analysis.study->measures.size(); ++i)
      means.emplace_back(analysis.measures[i].name(), estimate_json(analysis, row.means[i]));
    rows.emplace_back(row.label,
                      Json::block({{"means", Json::block(means)},
                                   {"against_first",
                                    estimate_json(analysis, row.against_first[analysis.objective])},
                                   {"against_best", estimate_json(analysis, row.against_best)},
                                   {"overloaded", row.overloaded},
                                   {"one_outcome", row.has_one_outcome()}}));
  }
  return Json::block(
      {{"at", Json::object(levels)},
       {"best", panel.rows[panel.best].label},
       {"ties", Json::array(panel.ties)},
       {"meets_service", analysis.study->ranking.service ? Json(panel.meets_service) : nullptr},
       {"worse", drawbacks_json(analysis, panel, panel.worse)},
       {"better_elsewhere", drawbacks_json(analysis, panel, panel.better_elsewhere)},
       {"levels", Json::block(rows)}});
}

}  // namespace

std::string study_text(const Analysis& analysis) {
  std::string text = analysis.study->name + "\n" + analysis.method() + "\n";
  for (const Analysis::Panel& panel : analysis.panels) {
    if (!analysis.shown.empty()) text += "\n" + analysis.title(panel, analysis.shown.size()) + "\n";
    text += fmt::format(
        "\n{}\n{}\n",
        text_table("<>" + std::string(analysis.study->shown, '>'), analysis.table(panel)),
        fmt::join(conclusion_of(analysis, panel), "\n"));
  }
  if (const std::vector<std::string> caveats = caveats_of(analysis); !caveats.empty())
    text += fmt::format("\n{}\n", fmt::join(caveats, "\n"));
  return text;
}

Json study_json(const Analysis& analysis) {
  const Study& study = *analysis.study;
  const Ranking& ranking = study.ranking;
  const auto step_name = [](const Ranking::Step& step) { return step.measure.name(); };
  return Json::block(
      {{"format", kStudyFormat},
       {"name", study.name},
       {"time_unit", name_of(study.unit)},
       {"runs", study.runs()},
       {"replications", study.replications},
       {"first_seed", study.first_seed},
       {"simulations", study.simulations()},
       {"one_outcome", study.has_one_outcome()},
       {"resampled", study.resamples},
       {"caveats", Json::array(caveats_of(analysis))},
       {"compared", study.factors.front().name},
       {"objective", ranking.objective().name()},
       {"goal", ranking.goal ? Json(name_of(*ranking.goal)) : nullptr},
       {"service", ranking.service},
       {"ranking", Json::array(ranking.steps, step_name)},
       {"comparisons", Json::array(analysis.panels, [&](const Analysis::Panel& panel) {
          return panel_json(analysis, panel);
        })}});
}

void write_study(const std::string& directory, const Analysis& analysis, const Results& results) {
  StagedFiles files(directory);
  const std::string heading = estimates_heading(analysis);
  files.add("runs.csv", runs_csv(*analysis.study, results));
  files.add("means.csv", heading + estimate_lines(analysis, &Analysis::Row::means, 0));
  files.add("differences.csv",
            heading + estimate_lines(analysis, &Analysis::Row::against_first, 1));
  files.add("marginals.csv", marginals_csv(analysis));
  files.add("study.json", study_json(analysis).document());
  files.add("report.html", study_page(analysis));
  files.commit();
}

}  // namespace takt
