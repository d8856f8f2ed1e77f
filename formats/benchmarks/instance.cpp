#include "formats/benchmarks/instance.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

namespace takt::benchmarks {
namespace {

using Kind = DocumentNode::Kind;

std::string machine_name(int number, int first_machine) {
  return fmt::format("M{}", number - first_machine + 1);
}

/// Machines count from 0 if any operation names machine 0.
int first_machine_of(const Instance& instance) {
  const auto job_that_names = [&](int machine) {
    return std::ranges::find_if(instance.jobs, [&](const Job& job) {
      return std::ranges::any_of(job.operations,
                                 [&](const Times& times) { return times.contains(machine); });
    });
  };
  if (job_that_names(0) == instance.jobs.end()) return 1;
  const auto beyond = job_that_names(instance.machine_count);
  if (beyond == instance.jobs.end()) return 0;
  throw InputError(beyond->location,
                   fmt::format("machines 0 and {0} are both used, but there are only {0}; count "
                               "them from 0 or from 1",
                               instance.machine_count));
}

std::string family_name(std::size_t job, std::size_t operation) {
  return fmt::format("J{}-O{}", job + 1, operation + 1);
}

/// Each distinct set of eligible machines becomes a stage.
void add_shop(const Instance& instance, int first_machine, DocumentNode& document) {
  DocumentNode stages{Kind::map, document.location, "stages"};
  DocumentNode products{Kind::map, document.location, "products"};
  DocumentNode orders{Kind::list, document.location, "orders"};
  std::map<std::vector<int>, std::string> stage_names;
  std::set<int> used;
  for (std::size_t j = 0; j < instance.jobs.size(); ++j) {
    const std::string name = fmt::format("J{}", j + 1);
    products.location = instance.jobs[j].location;
    DocumentNode& steps = products.add(name, Kind::map).add("route", Kind::list);
    DocumentNode& route =
        instance.is_open_shop ? steps.add("", Kind::map).add("any_order", Kind::list) : steps;
    for (const Times& times : instance.jobs[j].operations) {
      DocumentNode& step = route.add("", Kind::map);
      step.add("name", fmt::format("O{}", route.children.size()));
      if (!instance.setups.empty()) step.add("family", family_name(j, route.children.size() - 1));
      DocumentNode& time = step.add("time", Kind::map);
      std::vector<int> eligible;
      for (const auto& [machine, text] : times) {
        time.add(machine_name(machine, first_machine), std::string(text));
        eligible.push_back(machine);
        used.insert(machine);
      }
      const auto [stage, is_new] =
          stage_names.emplace(eligible, fmt::format("S{}", stage_names.size() + 1));
      step.add("stage", stage->second);
      if (!is_new) continue;
      DocumentNode& machines = stages.add(stage->second, Kind::list);
      for (const int machine : eligible) machines.add("", machine_name(machine, first_machine));
    }
    DocumentNode& order = orders.add("", Kind::map);
    order.add("id", name);
    order.add("product", name);
  }
  DocumentNode& machines = document.add("machines", Kind::map);
  for (const int machine : used) machines.add(machine_name(machine, first_machine), Kind::nothing);
  for (DocumentNode* section : {&stages, &products, &orders})
    document.children.push_back(std::move(*section));
}

/// There is one matrix per machine. The row is the previous operation, and the column is the next.
/// The diagonal is ignored, and a machine's first operation needs no setup.
void add_setups(const Instance& instance, int first_machine, DocumentNode& document) {
  const NumberLines lines = instance.setups;
  std::vector<std::pair<std::string, const Times*>> operations;
  for (std::size_t j = 0; j < instance.jobs.size(); ++j) {
    for (std::size_t o = 0; o < instance.jobs[j].operations.size(); ++o) {
      operations.emplace_back(family_name(j, o), &instance.jobs[j].operations[o]);
    }
  }
  const std::size_t size = operations.size();
  if (lines.size() != size * instance.machine_count) {
    throw InputError(lines.front().location(),
                     fmt::format("setup matrices would take {1} lines after the last job, not {0}; "
                                 "remove them, or correct the number of jobs",
                                 lines.size(), size * instance.machine_count));
  }
  document.add("setup_ahead", "true");
  DocumentNode& setups = document.add("setups", Kind::list);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const int machine = first_machine + static_cast<int>(i / size);
    const auto& [from, from_times] = operations[i % size];
    setups.location = lines[i].location();
    for (const auto& [to, to_times] : operations) {
      const std::string_view time = lines[i].take_time();
      if (from == to || !from_times->contains(machine) || !to_times->contains(machine)) continue;
      DocumentNode& row = setups.add("", Kind::map);
      row.add("machine", machine_name(machine, first_machine));
      row.add("from", from);
      row.add("to", to);
      row.add("time", std::string(time));
    }
    lines[i].finish("a setup for each operation");
  }
}

}  // namespace

Instance take_sizes(NumberLine& header) {
  const int jobs = header.take_count("the number of jobs");
  return {header.location(), jobs, header.take_count("the number of machines")};
}

DocumentNode document_of(const Instance& instance) {
  const int first_machine = first_machine_of(instance);
  DocumentNode document{Kind::map, instance.location};
  add_shop(instance, first_machine, document);
  if (!instance.setups.empty()) add_setups(instance, first_machine, document);
  return document;
}

}  // namespace takt::benchmarks
