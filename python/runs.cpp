#include "python/runs.h"

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <filesystem>
#include <utility>

#include "embed/stepped_run.h"
#include "python/decisions.h"
#include "python/interpreter.h"
#include "python/rules.h"
#include "report/outputs.h"
#include "report/summary_text.h"
#include "sim/generators/generators.h"
#include "sim/traced_simulation.h"
#include "study/plan/plan_scenario.h"

namespace takt::python {
namespace {

using Path = std::filesystem::path;

struct LoadedScenario {
  std::shared_ptr<const Scenario> scenario;
};

struct FinishedRun {
  std::shared_ptr<const Scenario> scenario;
  RunResult result;
  Json trace;  ///< Its statistics, for the report.
};

struct Episode {
  std::shared_ptr<const Scenario> scenario;
  std::unique_ptr<embed::SteppedRun> run;
};

LoadedScenario load(const Path& path, const std::optional<std::string>& text,
                    const Settings& settings) {
  return without_gil([path, text, overrides = overrides_of(settings)](const Interruption&) {
    return LoadedScenario{std::make_shared<const Scenario>(
        text ? open_scenario_text(*text, path, overrides) : open_scenario(path, overrides))};
  });
}

FinishedRun run_simulation(const LoadedScenario& loaded, const nb::dict& functions,
                           const std::optional<Path>& trace, const std::string& trace_format,
                           const std::optional<Path>& out, bool record) {
  const TraceFormat format = trace_format_named(trace_format, {"trace_format"});
  std::optional<TraceOptions> tracing;
  if (trace) tracing = {*trace, format, {"trace"}};
  if (trace && out) {
    for (const std::string& name : names_of_outputs()) tracing->other_files.push_back(*out / name);
  }
  const auto run = [scenario = loaded.scenario, tracing, record](embed::SuppliedRules rules,
                                                                 auto check) {
    FinishedRun finished{scenario};
    embed::Simulator simulator;
    if (tracing) {
      simulator = [&](const Scenario& shop, const RunOptions& options) {
        Tracer tracer(shop, *tracing);
        RunResult result = simulate(shop, options, tracer);
        tracer.finish(result.record.schedule);
        finished.trace = tracer.statistics().json();
        return result;
      };
    }
    const RunOptions options{.record = record, .on_progress = [&](const RunProgress&) { check(); }};
    finished.result = embed::simulate_with(scenario, std::move(rules), options, simulator);
    return finished;
  };
  if (auto rules = find_python_rules(*loaded.scenario, functions); !rules.empty())
    return run(std::move(rules), yield_to_python);
  return without_gil([run](const Interruption& interruption) {
    return run({}, [&] { interruption.throw_if_requested(); });
  });
}

FinishedRun run_planner(const LoadedScenario& loaded, const PlanOptions& given) {
  return without_gil([loaded, options = given](const Interruption& interruption) mutable {
    const auto scenario = std::make_shared<Scenario>(*loaded.scenario);
    for (std::string& note : prepare_for_planning(*scenario, options))
      scenario->notes.push_back(std::move(note));
    options.params.should_stop = [&] { return interruption.is_requested(); };
    return FinishedRun{scenario, plan_scenario(*scenario, options)};
  });
}

nb::object advance(Episode& episode, std::size_t answer) {
  embed::SteppedRun::Event event = episode.run->advance(answer);
  if (auto* choice = std::get_if<embed::RoutingChoice>(&event))
    return nb::cast(RoutingDecision{std::move(*choice)});
  if (auto* choice = std::get_if<embed::DispatchChoice>(&event))
    return nb::cast(DispatchDecision{std::move(*choice)});
  return nb::cast(FinishedRun{episode.scenario, std::get<RunResult>(std::move(event))});
}

void bind_finished_run(nb::module_& module) {
  using Self = const FinishedRun&;
  nb::class_<FinishedRun>(module, "Run", nb::is_final())
      .def_prop_ro("notes", [](Self self) { return self.scenario->notes; })
      .def("table", [](Self self) { return summary_table(*self.scenario, self.result.summary); })
      .def("text",
           [](Self self, const std::string& name) {
             return output_text(name, *self.scenario, self.result.summary, self.result.record);
           })
      .def("front",
           [](Self self) {
             const std::optional<PlanSummary>& plan = self.result.summary.plan;
             return plan ? front_csv(*plan, self.scenario->unit) : "";
           })
      .def("write", [](Self self, const Path& directory) {
        check_output_directory(directory);
        write_outputs(directory, *self.scenario, self.result.summary, self.result.record,
                      self.trace);
      });
}

}  // namespace

void bind_runs(nb::module_& module) {
  using Loaded = const LoadedScenario&;
  nb::class_<LoadedScenario>(module, "Scenario", nb::is_final())
      .def_prop_ro("has_due_dates",
                   [](Loaded self) { return embed::sample_shop(*self.scenario).has_due_dates; })
      .def_prop_ro("most_routing_options", [](Loaded self) {
        return embed::sample_shop(*self.scenario).most_routing_options;
      });
  bind_finished_run(module);
  nb::class_<Episode>(module, "Episode", nb::is_final())
      .def("advance", advance)
      .def_prop_ro("objective", [](const Episode& self) { return self.run->objective(); });

  module.def("load", load, nb::arg(), nb::arg().none(), nb::arg());
  module.def("check_output_directory", [](const Path& path) { check_output_directory(path); });
  module.def("simulate", run_simulation, nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
             nb::arg().none(), nb::arg());
  module.def("begin_episode",
             [](Loaded loaded, const nb::dict& functions, const std::string& objective) {
               RunOptions options{.record = true,
                                  .on_progress = [](const RunProgress&) { yield_to_python(); }};
               return Episode{loaded.scenario,
                              std::make_unique<embed::SteppedRun>(
                                  loaded.scenario, find_python_rules(*loaded.scenario, functions),
                                  std::move(options), objective)};
             });
  module.def(
      "plan",
      [](Loaded loaded, const std::string& method, std::optional<double> seconds,
         std::optional<std::int64_t> iterations, std::size_t point, std::optional<double> alpha,
         bool pos, bool pops, int threads, const std::string& objective, bool foresees,
         const std::string& keep, const std::string& freeze, const std::string& move_cost) {
        return run_planner(loaded,
                           {method,
                            objective_named(objective),
                            seconds,
                            threads,
                            point,
                            foresees,
                            {keep, freeze, move_cost},
                            {.iterations = iterations, .alpha = alpha, .pos = pos, .pops = pops}});
      },
      nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg(), nb::arg().none(),
      nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg());
}

}  // namespace takt::python
