#include "formats/benchmarks/job_lines.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

namespace takt::benchmarks {
namespace {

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

/// Reads any number of `machine time` pairs, which may be closed by "-1 -1".
Job read_ragged_job(NumberLine line, int machine_count) {
  Job job{line.location()};
  while (job.operations.empty() || !(line.empty() || line.starts_with("-1")))
    take_option(line, machine_count, job.operations.emplace_back());
  while (line.rest() == "-1" || line.starts_with("-1 ") || line.starts_with("-1\t"))
    line.take("-1");
  line.finish("the job's last operation");
  return job;
}

/// Without a closing "-1 -1", a line that has not a pair for each machine is more likely damaged.
Job read_plain_job(NumberLine line, int machine_count) {
  const bool is_closed = line.rest().ends_with("-1");
  Job job = read_ragged_job(std::move(line), machine_count);
  if (is_closed || std::ssize(job.operations) == machine_count) return job;
  throw InputError(job.location,
                   fmt::format("this job needs {} pairs of machine and time, but has {}; if that "
                               "is meant, end the line with -1 -1, or use --layout job-shop",
                               machine_count, job.operations.size()));
}

using JobReader = Job (*)(NumberLine, int);

int count_readable(JobReader read, NumberLines lines, int machine_count) {
  return static_cast<int>(std::ranges::count_if(lines, [&](const NumberLine& line) {
    try {
      read(line, machine_count);
      return true;
    } catch (const InputError&) {
      return false;
    }
  }));
}

/// A file does not say which format it has, and errors in a damaged file should refer to the
/// intended format. So the format that can read more lines wins. If both can read all lines, it is
/// a plain job shop only if each job visits each machine once, or if the layout says so.
JobReader choose_reader(NumberLines lines, int machine_count, Layout layout) {
  const JobReader read_pairs = layout == Layout::job_shop ? read_ragged_job : read_plain_job;
  const auto visits_each_once = [&](const NumberLine& line) {
    std::set<int> visited;
    for (const Times& times : read_pairs(line, machine_count).operations) {
      visited.insert(times.begin()->first);
    }
    return std::ssize(visited) == machine_count;
  };
  const int pairs = count_readable(read_pairs, lines, machine_count);
  const int flexible = count_readable(read_flexible_job, lines, machine_count);
  if (pairs == std::ssize(lines) &&
      (layout == Layout::job_shop || std::ranges::all_of(lines, visits_each_once)))
    return read_pairs;
  const int ragged = flexible == 0 ? count_readable(read_ragged_job, lines, machine_count) : pairs;
  return ragged > flexible ? read_pairs : read_flexible_job;
}

}  // namespace

int count_job_lines(const Instance& instance, NumberLines lines) {
  lines = lines.first(std::min<std::size_t>(lines.size(), instance.job_count));
  const int flexible = count_readable(read_flexible_job, lines, instance.machine_count);
  if (flexible == std::ssize(lines)) return flexible;
  return std::max(flexible, count_readable(read_plain_job, lines, instance.machine_count));
}

void read_job_lines(NumberLine header, NumberLines lines, Layout layout, Instance& instance) {
  const bool declares_flexible = !header.empty();
  if (declares_flexible) header.take("the mean number of machines");
  header.finish("the numbers of jobs, machines and machines per operation");
  if (std::ssize(lines) < instance.job_count) {
    const bool may_be_matrix =
        std::ssize(lines) == instance.machine_count && layout == Layout::unset;
    throw InputError(
        header.location(),
        fmt::format("{} jobs are declared, but {} follow; write a line for each{}",
                    instance.job_count, lines.size(),
                    may_be_matrix ? ", or use --layout flow-shop if each line is a machine" : ""));
  }
  instance.setups = lines.subspan(instance.job_count);
  lines = lines.first(instance.job_count);
  const JobReader read =
      declares_flexible ? read_flexible_job : choose_reader(lines, instance.machine_count, layout);
  for (const NumberLine& line : lines) instance.jobs.push_back(read(line, instance.machine_count));
}

}  // namespace takt::benchmarks
