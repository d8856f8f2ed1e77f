#include "formats/benchmarks/benchmark.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "formats/benchmarks/number_lines.h"
#include "shop/text.h"

namespace takt {
namespace {

using Kind = DocumentNode::Kind;

/// An operation's time on each eligible machine, by the machine's number in the file.
using Times = std::map<int, std::string_view>;

struct Job {
  SourceLocation location;
  std::vector<Times> operations;
};

struct Instance {
  int machine_count = 0;
  int first_machine = 1;
  std::vector<Job> jobs;

  std::string machine_name(int number) const {
    return fmt::format("M{}", number - first_machine + 1);
  }
};

void take_option(NumberLine& line, int machine_count, Times& times) {
  const int machine = line.take_integer("a machine", 0, machine_count);
  if (times.emplace(machine, line.take_time()).second) return;
  throw InputError(line.location(),
                   fmt::format("an operation lists machine {} twice; remove one", machine));
}

Job read_flexible_job(NumberLine line, int machine_count) {
  Job job{line.location()};
  for (int left = line.take_count("the number of operations"); left > 0; --left) {
    Times& times = job.operations.emplace_back();
    const int options = line.take_integer("an operation's number of machines", 1, machine_count);
    for (int i = 0; i < options; ++i) take_option(line, machine_count, times);
  }
  line.finish("the job's last operation");
  return job;
}

Job read_plain_job(NumberLine line, int machine_count) {
  Job job{line.location()};
  for (int i = 0; i < machine_count; ++i) {
    take_option(line, machine_count, job.operations.emplace_back());
  }
  line.finish("the job's last operation");
  return job;
}

using JobReader = Job (*)(NumberLine, int);

/// A file does not say which format it has, and errors in a damaged file should refer to the
/// intended format. So the format that can read more lines wins. If both can read all lines, it is
/// a plain job shop only if each job visits each machine once.
JobReader choose_reader(std::span<const NumberLine> lines, int machine_count) {
  const auto readable = [&](JobReader read) {
    return std::ranges::count_if(lines, [&](const NumberLine& line) {
      try {
        read(line, machine_count);
        return true;
      } catch (const InputError&) {
        return false;
      }
    });
  };
  const auto visits_each_once = [&](const NumberLine& line) {
    std::set<int> visited;
    for (const Times& times : read_plain_job(line, machine_count).operations) {
      visited.insert(times.begin()->first);
    }
    return std::ssize(visited) == machine_count;
  };
  const auto plain = readable(read_plain_job);
  const bool is_plain =
      plain > readable(read_flexible_job) ||
      (plain == std::ssize(lines) && std::ranges::all_of(lines, visits_each_once));
  return is_plain ? read_plain_job : read_flexible_job;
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
void add_shop(const Instance& instance, bool with_families, DocumentNode& document) {
  DocumentNode stages{Kind::map, document.location, "stages"};
  DocumentNode products{Kind::map, document.location, "products"};
  DocumentNode orders{Kind::list, document.location, "orders"};
  std::map<std::vector<int>, std::string> stage_names;
  std::set<int> used;
  for (std::size_t j = 0; j < instance.jobs.size(); ++j) {
    const std::string name = fmt::format("J{}", j + 1);
    products.location = instance.jobs[j].location;
    DocumentNode& route = products.add(name, Kind::map).add("route", Kind::list);
    for (const Times& times : instance.jobs[j].operations) {
      DocumentNode& step = route.add("", Kind::map);
      step.add("name", fmt::format("O{}", route.children.size()));
      if (with_families) step.add("family", family_name(j, route.children.size() - 1));
      DocumentNode& time = step.add("time", Kind::map);
      std::vector<int> eligible;
      for (const auto& [machine, text] : times) {
        time.add(instance.machine_name(machine), std::string(text));
        eligible.push_back(machine);
        used.insert(machine);
      }
      const auto [stage, is_new] =
          stage_names.emplace(eligible, fmt::format("S{}", stage_names.size() + 1));
      step.add("stage", stage->second);
      if (!is_new) continue;
      DocumentNode& machines = stages.add(stage->second, Kind::list);
      for (const int machine : eligible) machines.add("", instance.machine_name(machine));
    }
    DocumentNode& order = orders.add("", Kind::map);
    order.add("id", name);
    order.add("product", name);
  }
  DocumentNode& machines = document.add("machines", Kind::map);
  for (const int machine : used) machines.add(instance.machine_name(machine), Kind::nothing);
  for (DocumentNode* section : {&stages, &products, &orders})
    document.children.push_back(std::move(*section));
}

/// There is one matrix per machine. The row is the previous operation, and the column is the next.
/// The diagonal is ignored, and a machine's first operation needs no setup.
void add_setups(const Instance& instance, std::span<NumberLine> lines, DocumentNode& document) {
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
    const int machine = instance.first_machine + static_cast<int>(i / size);
    const auto& [from, from_times] = operations[i % size];
    setups.location = lines[i].location();
    for (const auto& [to, to_times] : operations) {
      const std::string_view time = lines[i].take_time();
      if (from == to || !from_times->contains(machine) || !to_times->contains(machine)) continue;
      DocumentNode& row = setups.add("", Kind::map);
      row.add("machine", instance.machine_name(machine));
      row.add("from", from);
      row.add("to", to);
      row.add("time", std::string(time));
    }
    lines[i].finish("a setup for each operation");
  }
}

}  // namespace

bool is_benchmark(std::string_view text) {
  const std::vector<NumberLine> first = number_lines(text, "", 1);
  return !first.empty() && first.front().is_all_numbers();
}

DocumentNode parse_benchmark(std::string_view text, const std::string& path) {
  std::vector<NumberLine> lines = number_lines(text, path);
  NumberLine& header = lines.at(0);
  const std::size_t job_count = header.take_count("the number of jobs");
  Instance instance{header.take_count("the number of machines")};
  const bool declares_flexible = !header.empty();
  if (declares_flexible) header.take("the mean number of machines");
  header.finish("the numbers of jobs, machines and machines per operation");
  if (lines.size() <= job_count) {
    throw InputError(header.location(),
                     fmt::format("{} jobs are declared, but {} follow; write a line for each",
                                 job_count, lines.size() - 1));
  }

  const auto job_lines = std::span(lines).subspan(1, job_count);
  const auto setup_lines = std::span(lines).subspan(1 + job_count);
  const JobReader read =
      declares_flexible ? read_flexible_job : choose_reader(job_lines, instance.machine_count);
  for (const NumberLine& line : job_lines)
    instance.jobs.push_back(read(line, instance.machine_count));
  instance.first_machine = first_machine_of(instance);

  DocumentNode document{Kind::map, header.location()};
  add_shop(instance, !setup_lines.empty(), document);
  if (!setup_lines.empty()) add_setups(instance, setup_lines, document);
  return document;
}

}  // namespace takt
