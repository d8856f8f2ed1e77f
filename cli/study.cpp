#include <iostream>

#include "cli/commands.h"
#include "cli/progress_line.h"
#include "report/outputs.h"
#include "study/analysis.h"

namespace takt::cli {
namespace {

Results run_with_run_count(const Study& study, const StudyArguments& arguments) {
  ProgressLine line;
  return run_study(
      study, {arguments.out, arguments.shard ? Shard::parse(*arguments.shard) : Shard(),
              arguments.scenario.threads, TAKT_VERSION,
              [&](std::size_t done, std::size_t all) { line.show_count(done, all, "runs"); }});
}

}  // namespace

int study(const StudyArguments& arguments) {
  const bool before_goals = has_logbook_before_goals(arguments.out);
  const Study design = Study::read(
      arguments.scenario.file, arguments.scenario.overrides, arguments.replications,
      arguments.objective, before_goals ? Study::Defaults::before_goals : Study::Defaults::by_goal,
      arguments.resample);
  if (before_goals) {
    print_notes(
        {"this study was begun before policies had goals, so it keeps the defaults and the "
         "ranking of that time; use another --out for today's"});
  }
  // Shards may start together, and must not see one another make and remove the directory.
  if (!arguments.out.empty() && !arguments.shard) check_output_directory(arguments.out);
  const Results results =
      arguments.merge ? merge_shards(design, arguments.out) : run_with_run_count(design, arguments);
  if (arguments.shard) {
    std::cerr << "takt: shard " << *arguments.shard
              << " is done; once all are, run this with --merge in its place\n";
    return kDone;
  }
  const Analysis analysis(design, results);
  if (!arguments.out.empty()) write_study(arguments.out, analysis, results);
  print(arguments.scenario.json ? study_json(analysis).document() : study_text(analysis));
  return kDone;
}

}  // namespace takt::cli
