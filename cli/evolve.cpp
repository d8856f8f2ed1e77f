#include "cli/commands.h"
#include "cli/progress_line.h"
#include "formats/json.h"
#include "report/outputs.h"
#include "report/staged_files.h"
#include "study/analysis.h"
#include "study/evolve/evolution.h"

namespace takt::cli {
namespace {

std::string evolve_with_progress(const Study& shop, EvolutionOptions options) {
  ProgressLine line;
  options.on_progress = [&](std::size_t done) {
    line.show_count(done, options.generations, "generations");
  };
  return evolve_rule(shop, options);
}

}  // namespace

int evolve(const EvolveArguments& arguments) {
  const StudyArguments& given = arguments.study;
  Study shop = Study::read(given.scenario.file, given.scenario.overrides, given.replications,
                           given.objective);
  if (!shop.recommends)
    throw InputError({given.scenario.file}, "this is a study; give its scenario");
  if (given.objective.empty()) shop.rank_by(shop.goals().fitness());
  if (!given.out.empty()) check_output_directory(given.out);

  const std::string formula = evolve_with_progress(
      shop, {arguments.population, arguments.generations, given.scenario.threads});
  const Study comparison = comparison_study(shop, formula);
  const Results results = run_study(comparison, {.threads = given.scenario.threads});
  const Analysis analysis(comparison, results);
  const std::string line = "dispatch: " + Json(formula).text() + "\n";
  if (!given.out.empty()) {
    write_study(given.out, analysis, results);
    StagedFiles rule(given.out);
    rule.add("rule.yaml", line);
    rule.commit();
  }
  print(given.scenario.json
            ? Json::block({{"formula", formula}, {"study", study_json(analysis)}}).document()
            : study_text(analysis) +
                  "\nNo seed of this table was used in breeding. For the scenario's policy:\n\n  " +
                  line);
  return kDone;
}

}  // namespace takt::cli
