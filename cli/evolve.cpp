#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/progress_line.h"
#include "formats/json.h"
#include "report/outputs.h"
#include "report/staged_files.h"
#include "study/analysis.h"
#include "study/evolve/evolution.h"

namespace takt::cli {
namespace {

EvolvedPolicy evolve_with_progress(const Study& shop, EvolutionOptions options) {
  ProgressLine line;
  options.on_progress = [&](std::size_t done) {
    line.show_count(done, options.generations, "generations");
  };
  return evolve_policy(shop, options);
}

/// Says how far the table's runs are new to the evolved rules. Its first cell is theirs.
std::string held_out_sentence(const Study& comparison) {
  if (comparison.has_one_outcome(0))
    return "The evolved row is the very run on which it was bred, so it is no fair test.";
  if (comparison.resamples)
    return "No sample of this table was used in breeding, but all come from one order list.";
  if (comparison.could_resample)
    return "No seed of this table was used in breeding, but its orders were; see --resample.";
  return "No seed of this table was used in breeding.";
}

std::string policy_lines(const EvolvedPolicy& policy, const std::string& indent) {
  std::string lines;
  for (const auto& [key, value] : policy.keys)
    lines += fmt::format("{}{}: {}\n", indent, key, value.text());
  return lines;
}

}  // namespace

int evolve(const EvolveArguments& arguments) {
  const StudyArguments& given = arguments.study;
  Study shop = Study::read(given.scenario.file, given.scenario.overrides, given.replications,
                           given.objective, Study::Defaults::by_goal, given.resample);
  if (!shop.recommends)
    throw InputError({given.scenario.file}, "this is a study; give its scenario");
  if (given.objective.empty()) shop.rank_by(shop.goals().fitness());
  if (!given.out.empty()) check_output_directory(given.out);

  const EvolvedPolicy policy = evolve_with_progress(
      shop, {arguments.rules, arguments.population, arguments.generations, given.scenario.threads});
  const Study comparison = comparison_study(shop, policy);
  const Results results = run_study(comparison, {.threads = given.scenario.threads});
  const Analysis analysis(comparison, results);
  if (!given.out.empty()) {
    write_study(given.out, analysis, results);
    StagedFiles rule(given.out);
    rule.add("rule.yaml", policy_lines(policy, ""));
    rule.commit();
  }
  if (given.scenario.json) {
    print(Json::block({{"formula", policy.dispatch},
                       {"policy", Json::object(policy.keys)},
                       {"held_out", !comparison.has_one_outcome(0)},
                       {"study", study_json(analysis)}})
              .document());
  } else {
    print(fmt::format("{}\n{} For the scenario's policy:\n\n{}", study_text(analysis),
                      held_out_sentence(comparison), policy_lines(policy, "  ")));
  }
  return kDone;
}

}  // namespace takt::cli
