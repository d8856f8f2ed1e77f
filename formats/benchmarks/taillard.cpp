#include "formats/benchmarks/taillard.h"

#include <fmt/core.h>

#include <span>

#include "formats/benchmarks/number_lines.h"
#include "shop/text.h"

namespace takt {
namespace {

using Rows = std::span<NumberLine>;

bool starts_with_text(const NumberLine& line, std::string_view start) {
  return lower_case(line.rest().substr(0, start.size())) == start;
}

bool is_heading(const NumberLine& line) {
  return starts_with_text(line, "nb of jobs") || starts_with_text(line, "number of jobs");
}

/// Takes a title and `count` rows from the front of `lines`.
Rows take_matrix(Rows& lines, std::string_view title, std::size_t count,
                 const SourceLocation& instance) {
  if (lines.size() <= count || !starts_with_text(lines.front(), title)) {
    throw InputError(
        lines.empty() ? instance : lines.front().location(),
        fmt::format("this instance needs '{}' here, and then {} lines of numbers", title, count));
  }
  const Rows rows = lines.subspan(1, count);
  lines = lines.subspan(1 + count);
  return rows;
}

std::string take_job_shop(Rows& lines, int jobs, int machines, const SourceLocation& location) {
  const Rows times = take_matrix(lines, "times", jobs, location);
  const Rows routes = take_matrix(lines, "machines", jobs, location);
  std::string text;
  for (int job = 0; job < jobs; ++job) {
    text += fmt::format("\n{}", machines);
    for (int i = 0; i < machines; ++i)
      text += fmt::format(" 1 {} {}", routes[job].take_integer("a machine", 0, machines),
                          times[job].take_time());
    times[job].finish("a time for each machine");
    routes[job].finish("each machine");
  }
  return text;
}

std::string take_flow_shop(Rows& lines, int jobs, int machines, const SourceLocation& location) {
  const Rows times = take_matrix(lines, "processing times", machines, location);
  std::string text;
  for (int job = 0; job < jobs; ++job) {
    text += fmt::format("\n{}", machines);
    for (int i = 0; i < machines; ++i) text += fmt::format(" 1 {} {}", i + 1, times[i].take_time());
  }
  for (const NumberLine& row : times) row.finish("a time for each job");
  return text;
}

}  // namespace

bool is_taillard(std::string_view text) {
  const std::vector<NumberLine> first = number_lines(text, "", 2);
  return first.size() == 2 && (is_heading(first[0]) ||
                               (first[0].is_all_numbers() && starts_with_text(first[1], "times")));
}

std::vector<std::string> taillard_instances(std::string_view text, const std::string& path) {
  std::vector<NumberLine> all = number_lines(text, path);
  std::vector<std::string> instances;
  for (Rows lines = all; !lines.empty();) {
    if (lines.size() > 1 && is_heading(lines.front())) lines = lines.subspan(1);
    NumberLine& sizes = lines.front();
    lines = lines.subspan(1);
    const int jobs = sizes.take_count("the number of jobs");
    const int machines = sizes.take_count("the number of machines");
    const bool is_flow_shop = !lines.empty() && starts_with_text(lines.front(), "processing");
    instances.push_back(fmt::format(
        "{} {} 1{}", jobs, machines,
        (is_flow_shop ? take_flow_shop : take_job_shop)(lines, jobs, machines, sizes.location())));
  }
  return instances;
}

}  // namespace takt
