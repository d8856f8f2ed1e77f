#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <filesystem>
#include <utility>

#include "embed/supplied_run.h"
#include "python/interpreter.h"
#include "python/rules.h"
#include "python/runs.h"
#include "study/analysis.h"

namespace takt::python {
namespace {

struct StudyRequest {
  std::filesystem::path path;
  std::vector<Override> overrides;
  std::optional<std::size_t> replications;
  std::string objective;
  bool resample = false;
  std::filesystem::path directory;  ///< Where the result files go.
  StudyOptions options;
};

/// The text for a person, and the reader's notes.
using StudyOutcome = std::tuple<std::string, std::vector<std::string>>;

Study read_study(const StudyRequest& request) {
  const bool before_goals = has_logbook_before_goals(request.options.directory);
  return Study::read(request.path, request.overrides, request.replications, request.objective,
                     before_goals ? Study::Defaults::before_goals : Study::Defaults::by_goal,
                     request.resample);
}

StudyOutcome carry_out(const Study& study, const StudyRequest& request) {
  const Results results = run_study(study, request.options);
  const Analysis analysis(study, results);
  write_study(request.directory, analysis, results);
  return {study_text(analysis), study.notes};
}

StudyOutcome study_with_python_rules(StudyRequest request, const nb::dict& functions) {
  Study study = read_study(request);
  for (std::size_t cell = 0; cell < study.cells(); ++cell) {
    // A function may draw random numbers of its own.
    if (study.has_one_outcome(cell))
      study.one_outcome_cells[cell] = find_python_rules(study.scenario_of(cell), functions).empty();
  }
  request.options.threads = 1;
  request.options.simulate = [&](std::size_t /*run*/, const Scenario& scenario) {
    yield_to_python();
    return embed::simulate_with(std::make_shared<const Scenario>(scenario),
                                find_python_rules(scenario, functions),
                                {.on_progress = [](const RunProgress&) { yield_to_python(); }});
  };
  return carry_out(study, request);
}

StudyOutcome study_without_gil(StudyRequest request) {
  return without_gil([request = std::move(request)](const Interruption& interruption) mutable {
    const auto check = [&](const RunProgress&) { interruption.throw_if_requested(); };
    request.options.simulate = [&](std::size_t /*run*/, const Scenario& scenario) {
      interruption.throw_if_requested();
      return simulate(scenario, {.on_progress = check});
    };
    return carry_out(read_study(request), request);
  });
}

}  // namespace

void bind_studies(nb::module_& module) {
  module.def(
      "study",
      [](const std::filesystem::path& path, const Settings& settings, const nb::dict& functions,
         std::optional<std::size_t> replications, const std::string& objective, bool resample,
         int threads, const std::filesystem::path& directory, bool keeps_logbook) {
        StudyRequest request{path,
                             overrides_of(settings),
                             replications,
                             objective,
                             resample,
                             directory,
                             {.threads = threads, .version = TAKT_VERSION}};
        if (!functions.empty()) return study_with_python_rules(std::move(request), functions);
        if (keeps_logbook) request.options.directory = directory;
        return study_without_gil(std::move(request));
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
      nb::arg());
}

}  // namespace takt::python
