#include "formats/benchmarks/benchmark.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/benchmarks/job_lines.h"
#include "formats/benchmarks/matrices.h"
#include "formats/benchmarks/taillard.h"
#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace benchmarks {
namespace {

/// OR-Library's files have a line of these around each instance.
constexpr std::string_view kRule = "+++++";
/// A file may start with this many lines of description.
constexpr std::size_t kMaxTitles = 3;

bool is_header(const NumberLine& line) {
  return line.is_all_numbers() && line.size() >= 2;
}

/// The lines of each instance in a file, and the names that lines such as "instance ft06" give.
struct Collection {
  std::vector<NumberLines> instances;
  std::vector<std::string> names;
};

/// An instance runs from its header to the next line that does not start with a digit.
Collection split_at_text(NumberLines lines) {
  const auto is_text = [](const NumberLine& line) {
    return line.rest()[0] < '0' || line.rest()[0] > '9';
  };
  Collection collection;
  std::string_view name;
  for (auto line = lines.begin(); line != lines.end();) {
    if (!is_header(*line)) {
      if (line->starts_with("instance") && line->size() == 2)
        name = trim(line->rest().substr(line->rest().find_first_of(" \t")));
      ++line;
      continue;
    }
    const auto end = std::find_if(line + 1, lines.end(), is_text);
    collection.instances.emplace_back(line, end);
    collection.names.emplace_back(name.empty() ? std::to_string(collection.instances.size())
                                               : name);
    name = {};
    line = end;
  }
  return collection;
}

/// Returns the index of the instance that `setting` names or counts. `setting` may be null.
std::size_t choose_instance(const DocumentNode* setting, std::size_t count,
                            const std::vector<std::string>& names,
                            std::vector<std::string>& notes) {
  if (setting == nullptr) {
    if (count > 1)
      notes.push_back(fmt::format(
          "this is the first of its {} instances; --set instance=2 takes the next", count));
    return 0;
  }
  if (!names.empty() && !parse_integer(setting->text())) return read_word(*setting, names);
  return read_integer(*setting, 1, static_cast<std::int64_t>(count)) - 1;
}

Instance read_numbers(NumberLines lines, Layout layout) {
  Instance instance = take_sizes(lines.front());
  if (!read_untitled_matrices(lines.subspan(1), layout, instance))
    read_job_lines(lines.front(), lines.subspan(1), layout, instance);
  return instance;
}

Instance read_instance(NumberLines lines, const DocumentNode* wanted, Layout layout,
                       std::vector<std::string>& notes) {
  if (is_taillard(lines)) {
    std::vector<Instance> all = read_taillard(lines, layout);
    return std::move(all[choose_instance(wanted, all.size(), {}, notes)]);
  }
  const Collection all =
      lines.front().is_all_numbers() ? Collection{{lines}} : split_at_text(lines);
  return read_numbers(
      all.instances.at(choose_instance(wanted, all.instances.size(), all.names, notes)), layout);
}

void check_flow_shop(const Instance& instance) {
  const auto same_machines = [](const Times& a, const Times& b) {
    return std::ranges::equal(a, b, {}, &Times::value_type::first, &Times::value_type::first);
  };
  for (const Job& job : instance.jobs) {
    if (std::ranges::equal(job.operations, instance.jobs.front().operations, same_machines))
      continue;
    throw InputError(job.location,
                     "this job's route is not that of the first job, so this is not a flow shop; "
                     "remove the layout");
  }
}

Layout read_layout(const DocumentNode* setting) {
  if (setting == nullptr) return Layout::unset;
  return static_cast<Layout>(
      read_word(*setting, {"job-shop", "flow-shop", "flow-shop-by-job", "open-shop"}));
}

}  // namespace
}  // namespace benchmarks

bool is_benchmark(std::string_view text) {
  using namespace benchmarks;
  const bool has_rules = text.find(kRule) != std::string_view::npos;
  std::vector<NumberLine> lines = number_lines(text, "", has_rules ? SIZE_MAX : kMaxTitles + 2);
  if (lines.empty()) return false;
  if (lines.front().is_all_numbers() || is_taillard(lines)) return true;
  // No scenario has two lines of bare numbers in a row.
  return std::ranges::adjacent_find(lines, [](const NumberLine& a, const NumberLine& b) {
           return is_header(a) && is_header(b);
         }) != lines.end();
}

DocumentNode parse_benchmark(std::string_view text, const std::string& path,
                             const DocumentNode& settings, std::vector<std::string>& notes) {
  using namespace benchmarks;
  const Layout layout = read_layout(settings.find("layout"));
  std::vector<NumberLine> lines = number_lines(text, path);
  std::vector<std::string> assumed;
  Instance instance = read_instance(lines, settings.find("instance"), layout, assumed);
  if (layout == Layout::open_shop) instance.is_open_shop = true;
  if (layout == Layout::flow_shop || layout == Layout::flow_shop_by_job) check_flow_shop(instance);
  assumed.insert(assumed.end(), instance.notes.begin(), instance.notes.end());
  for (const std::string& note : assumed) notes.push_back(fmt::format("{}: {}", path, note));
  return document_of(instance);
}

}  // namespace takt
