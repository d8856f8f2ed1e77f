#include "formats/benchmarks/taillard.h"

#include <fmt/core.h>

#include "formats/benchmarks/matrices.h"

namespace takt::benchmarks {
namespace {

bool starts_with_sizes(NumberLines lines) {
  return lines.size() > 1 && lines[0].is_all_numbers() &&
         (lines[1].starts_with("times") || lines[1].starts_with("processing times"));
}

/// Copies word the heading in many ways, so what follows it counts too.
bool starts_with_heading(NumberLines lines) {
  return lines.size() > 1 &&
         (lines[0].starts_with("nb of jobs") || lines[0].starts_with("number of jobs") ||
          (!lines[0].is_all_numbers() && starts_with_sizes(lines.subspan(1))));
}

/// Takes a title and `count` rows from the front of `lines`.
NumberLines take_matrix(NumberLines& lines, std::string_view title, std::size_t count,
                        const SourceLocation& instance) {
  if (lines.size() <= count || !lines.front().starts_with(title)) {
    throw InputError(
        lines.empty() ? instance : lines.front().location(),
        fmt::format("this instance needs '{}' here, and then {} lines of numbers", title, count));
  }
  const NumberLines rows = lines.subspan(1, count);
  lines = lines.subspan(1 + count);
  return rows;
}

/// A job shop has "Times" and "Machines". A flow shop has only "processing times", and an open shop
/// has "processing times" and "machines".
void take_matrices(NumberLines& lines, Layout layout, Instance& instance) {
  const std::size_t jobs = instance.job_count;
  const bool is_job_shop = lines.empty() || !lines.front().starts_with("processing");
  const std::string_view title = is_job_shop ? "times" : "processing times";
  if (!is_job_shop && (lines.size() <= jobs + 1 || !lines[jobs + 1].starts_with("machines"))) {
    if (layout == Layout::flow_shop_by_job) {
      throw InputError(lines.front().location(),
                       "under this title, a flow shop has a row per machine; remove the layout");
    }
    read_times_by_machine(take_matrix(lines, title, instance.machine_count, instance.location),
                          instance);
    return;
  }
  const NumberLines times = take_matrix(lines, title, jobs, instance.location);
  read_times_and_machines(times, take_matrix(lines, "machines", jobs, instance.location), instance);
  if (is_job_shop || layout != Layout::unset) return;
  instance.is_open_shop = true;
  instance.notes.emplace_back(
      "it has the titles of Taillard's open shops, so a job's operations go in any order; for a "
      "job shop, use --layout job-shop");
}

}  // namespace

bool is_taillard(NumberLines lines) {
  return starts_with_heading(lines) || starts_with_sizes(lines);
}

std::vector<Instance> read_taillard(NumberLines lines, Layout layout) {
  std::vector<Instance> instances;
  while (!lines.empty()) {
    if (starts_with_heading(lines)) lines = lines.subspan(1);
    instances.push_back(take_sizes(lines.front()));
    lines = lines.subspan(1);
    take_matrices(lines, layout, instances.back());
  }
  return instances;
}

}  // namespace takt::benchmarks
