#include "formats/benchmarks/matrices.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "formats/benchmarks/job_lines.h"
#include "shop/text.h"

namespace takt::benchmarks {
namespace {

void read_times_by_job(NumberLines rows, Instance& instance) {
  for (NumberLine& row : rows) {
    Job& job = instance.jobs.emplace_back(Job{row.location()});
    for (int machine = 1; machine <= instance.machine_count; ++machine)
      job.operations.push_back({{machine, row.take_time()}});
    row.finish("a time for each machine");
  }
}

/// Whether each row lists each machine once.
bool lists_machines(NumberLines rows, int machine_count) {
  return std::ranges::all_of(rows, [&](NumberLine row) {
    std::set<std::int64_t> seen;
    while (!row.empty()) {
      const std::int64_t machine = parse_integer(row.take("a machine")).value_or(-1);
      if (machine < 0 || machine > machine_count || !seen.insert(machine).second) return false;
    }
    return std::ssize(seen) == machine_count;
  });
}

/// Copies of Taillard's instances have the times first, or the machines first.
bool read_two_matrices(NumberLines lines, Layout layout, Instance& instance) {
  if (std::ssize(lines) != 2L * instance.job_count) return false;
  const NumberLines first = lines.first(instance.job_count);
  const NumberLines second = lines.last(instance.job_count);
  const bool times_first = lists_machines(second, instance.machine_count);
  if (!times_first && !lists_machines(first, instance.machine_count)) return false;
  read_times_and_machines(times_first ? first : second, times_first ? second : first, instance);
  instance.notes.push_back(fmt::format(
      "the first matrix is read as the {}, and the second as the {}{}",
      times_first ? "times" : "machines", times_first ? "machines" : "times",
      layout == Layout::unset ? " of a job shop; for an open shop, use --layout open-shop" : ""));
  return true;
}

/// Returns the number of rows that have `columns` numbers, if `lines` is a matrix of that shape,
/// and otherwise 0. Up to half of its rows may be damaged, so that an error can name the first of
/// them. One more line with a single number may follow.
int count_matrix_rows(NumberLines lines, int rows, int columns) {
  const bool has_extra = std::ssize(lines) == rows + 1 && lines.back().size() == 1;
  if (std::ssize(lines) != rows && !has_extra) return 0;
  const auto whole = std::ranges::count(lines.first(rows), columns, &NumberLine::size);
  return 2 * whole >= rows ? static_cast<int>(whole) : 0;
}

/// `fits_jobs` and `fits_machines` say whether the matrix could have a row for each of them.
void read_matrix_of_times(NumberLines lines, bool fits_jobs, bool fits_machines, Layout layout,
                          Instance& instance) {
  if (layout == Layout::unset && fits_jobs) {
    throw InputError(instance.location,
                     fmt::format("this matrix of times may be a flow shop or an open shop; set "
                                 "'layout', or --layout, to {}",
                                 fits_machines ? "open-shop, flow-shop (a row per machine) or "
                                                 "flow-shop-by-job (a row per job)"
                                               : "open-shop or flow-shop"));
  }
  const bool by_job = fits_jobs && (!fits_machines || layout != Layout::flow_shop);
  const std::size_t rows = by_job ? instance.job_count : instance.machine_count;
  (by_job ? read_times_by_job : read_times_by_machine)(lines.first(rows), instance);
  if (layout == Layout::unset) {
    instance.notes.emplace_back(
        "it is read as a flow shop with a row of times per machine, in which jobs may "
        "overtake each other; for an open shop, use --layout open-shop");
  } else if (fits_jobs && !by_job) {
    instance.notes.emplace_back(
        "each row is read as a machine; if it is a job, use --layout flow-shop-by-job");
  }
  if (lines.size() > rows) {
    instance.notes.push_back(fmt::format("the single number on line {}, {}, is left out",
                                         lines.back().location().line, quote(lines.back().rest())));
  }
}

}  // namespace

void read_times_by_machine(NumberLines rows, Instance& instance) {
  for (int j = 0; j < instance.job_count; ++j) {
    Job& job = instance.jobs.emplace_back(Job{rows.front().location()});
    for (int i = 0; i < instance.machine_count; ++i)
      job.operations.push_back({{i + 1, rows[i].take_time()}});
  }
  for (const NumberLine& row : rows) row.finish("a time for each job");
}

void read_times_and_machines(NumberLines times, NumberLines machines, Instance& instance) {
  for (int j = 0; j < instance.job_count; ++j) {
    Job& job = instance.jobs.emplace_back(Job{times[j].location()});
    for (int i = 0; i < instance.machine_count; ++i) {
      const int machine = machines[j].take_integer("a machine", 0, instance.machine_count);
      job.operations.push_back({{machine, times[j].take_time()}});
    }
    times[j].finish("a time for each machine");
    machines[j].finish("each machine");
  }
}

bool read_untitled_matrices(NumberLines lines, Layout layout, Instance& instance) {
  const int jobs = instance.job_count;
  const int machines = instance.machine_count;
  const int as_jobs = count_job_lines(instance, lines);
  if (as_jobs < jobs && read_two_matrices(lines, layout, instance)) return true;
  if (layout == Layout::job_shop || (layout == Layout::unset && as_jobs == jobs)) return false;

  // A job shop that was cut short may have the shape of a matrix, so shape alone is not enough.
  const auto fits = [&](int rows, int columns) {
    const int whole = count_matrix_rows(lines, rows, columns);
    return whole > as_jobs || (layout != Layout::unset && whole == rows);
  };
  const bool fits_jobs = fits(jobs, machines);
  const bool fits_machines = layout != Layout::flow_shop_by_job && fits(machines, jobs);
  if (fits_jobs || fits_machines) {
    read_matrix_of_times(lines, fits_jobs, fits_machines, layout, instance);
    return true;
  }
  if (layout == Layout::unset || as_jobs > 0) return false;
  throw InputError(
      instance.location,
      fmt::format("this layout needs {} lines of {} times{}; correct the counts, or the layout",
                  jobs, machines,
                  layout == Layout::flow_shop_by_job || jobs == machines
                      ? ""
                      : fmt::format(", or {} lines of {}", machines, jobs)));
}

}  // namespace takt::benchmarks
