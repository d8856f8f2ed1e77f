#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "report/readable.h"
#include "shop/text.h"
#include "study/import/plant_model.h"

namespace takt {
namespace {

/// With more overlapping operations than this share, a replay of them in turn is misleading.
constexpr double kMaxOverlapShare = 0.05;

/// Whether two operations on one machine start and end together, as in an oven.
bool is_one_batch(Interval a, Interval b) {
  const Duration tolerance = std::min(a.length(), b.length()) / 50;
  return a.length() > Duration() && (a.from - b.from).abs() <= tolerance &&
         (a.to - b.to).abs() <= tolerance;
}

/// For each of a machine's steps, whether it is in one batch with the step before it.
std::vector<bool> batch_members(const PlantModel& model, const PlantModel::Machine& machine) {
  std::vector<bool> members(machine.steps.size());
  for (std::size_t i = 1; i < members.size(); ++i)
    members[i] =
        is_one_batch(model.steps[machine.steps[i - 1]].span, model.steps[machine.steps[i]].span);
  return members;
}

/// The fewest machines that leave room for nearly all the work under this name. A batch counts
/// once, and a few overlaps are taken for errors of booking.
std::size_t machines_needed(const PlantModel& model, const PlantModel::Machine& machine) {
  constexpr int kMinOverlaps = 5;
  constexpr double kMaxExcessShare = 0.02;
  const std::vector<bool> is_member = batch_members(model, machine);
  std::vector<std::pair<Time, int>> changes;
  for (std::size_t i = 0; i < machine.steps.size(); ++i) {
    for (const Interval& period : model.steps[machine.steps[i]].operation->periods) {
      if (is_member[i] || period.length() == Duration()) continue;
      changes.emplace_back(model.time_of(period.from), 1);
      changes.emplace_back(model.time_of(period.to), -1);
    }
  }
  std::ranges::sort(changes);
  std::vector<double> time_at_level(changes.size() / 2 + 1);
  int level = 0;
  int overlaps = 0;
  double work = 0;
  for (std::size_t i = 0; i + 1 < changes.size(); ++i) {
    level += changes[i].second;
    overlaps += changes[i].second > 0 && level > 1 ? 1 : 0;
    const double time = machine.calendar.open_time({changes[i].first, changes[i + 1].first}).real();
    time_at_level[level] += time;
    work += time * level;
  }
  if (overlaps < kMinOverlaps) return 1;
  std::size_t needed = time_at_level.size() - 1;
  for (double time_above = 0, excess = 0; needed > 1; --needed) {
    time_above += time_at_level[needed];
    excess += time_above;
    if (excess > kMaxExcessShare * work) break;
  }
  return needed;
}

/// Adds `count` - 1 copies of a machine, and gives each step to the one that was free first.
void divide_machine(PlantModel& model, std::size_t named, std::size_t count,
                    std::set<std::string>& taken) {
  const std::vector<bool> is_member = batch_members(model, model.machines[named]);
  const std::vector<std::size_t> steps = std::exchange(model.machines[named].steps, {});
  std::set<std::pair<Time, std::size_t>> free_from{{Time(), named}};
  for (int number = 2; free_from.size() < count; ++number) {
    PlantModel::Machine copy = model.machines[named];
    copy.name += fmt::format(" ({})", number);
    if (!taken.insert(copy.name).second) continue;
    free_from.emplace(Time(), model.machines.size());
    model.machines.push_back(std::move(copy));
  }
  std::size_t machine = named;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    PlantModel::Step& step = model.steps[steps[i]];
    if (!is_member[i]) {
      const auto [was_free, first] = free_from.extract(free_from.begin()).value();
      machine = first;
      free_from.emplace(std::max(was_free, step.span.to), machine);
    }
    step.machine = machine;
    model.machines[machine].steps.push_back(steps[i]);
  }
}

/// Counts overlaps of one kind, and says what the model makes of them.
class OverlapCount {
 public:
  void add(const std::string& name) {
    ++count_;
    if (seen_.insert(name).second) names_.push_back(name);
  }

  void report(PlantModel& model, std::string_view what, std::string_view effect) const {
    if (count_ == 0) return;
    const std::string text = fmt::format("{} {} ({}). {}", count_with_noun(count_, "operation"),
                                         what, some_names(names_), effect);
    if (static_cast<double>(count_) > kMaxOverlapShare * static_cast<double>(model.steps.size())) {
      model.doubts.push_back(text);
    } else {
      model.notes.push_back("left out: " + text);
    }
  }

 private:
  std::int64_t count_ = 0;
  std::set<std::string> seen_;
  std::vector<std::string> names_;
};

void report_machine_overlaps(PlantModel& model) {
  OverlapCount batches;
  OverlapCount others;
  for (const PlantModel::Machine& machine : model.machines) {
    const std::vector<bool> is_member = batch_members(model, machine);
    Time busy_until;
    for (std::size_t i = 0; i < machine.steps.size(); ++i) {
      const PlantModel::Step& step = model.steps[machine.steps[i]];
      if (is_member[i] || (i + 1 < is_member.size() && is_member[i + 1])) {
        batches.add(machine.name);
      } else if (step.span.from < busy_until) {
        others.add(machine.name);
      }
      busy_until = std::max(busy_until, model.time_of(step.operation->periods.front().to));
    }
  }
  batches.report(model, "ran together on one machine, as a batch",
                 "The model has no batch machines, so it runs them one at a time");
  others.report(model, "overlapped another on the same machine",
                "The model runs them one at a time");
}

void report_order_overlaps(PlantModel& model) {
  OverlapCount split_lots;
  OverlapCount others;
  for (std::size_t i = 0; i < model.steps.size(); ++i) {
    const PlantModel::Step& step = model.steps[i];
    const PlantModel::Step* before = model.step_before(i);
    if (before == nullptr || step.span.from >= before->span.to) continue;
    (before->stage == step.stage ? split_lots : others).add(step.order->id);
  }
  split_lots.report(model, "ran beside another of the same order and stage, as a split lot",
                    "The model does not split lots, so it runs them one at a time");
  others.report(model, "overlapped the previous one of the same order",
                "The model moves an order as one lot, so it runs them one at a time");
}

}  // namespace

void infer_parallel_machines(PlantModel& model) {
  std::set<std::string> taken;
  for (const PlantModel::Machine& machine : model.machines) taken.insert(machine.name);
  std::vector<std::string> divided;
  const std::size_t named = model.machines.size();
  for (std::size_t i = 0; i < named; ++i) {
    const std::size_t count = machines_needed(model, model.machines[i]);
    if (count == 1) continue;
    divide_machine(model, i, count, taken);
    divided.push_back(model.machines[i].name);
  }
  if (!divided.empty())
    model.notes.push_back(fmt::format(
        "inferred: {} more, numbered in brackets, because several operations often ran at once on "
        "{}",
        count_with_noun(static_cast<std::int64_t>(model.machines.size() - named), "machine"),
        some_names(divided)));
  report_machine_overlaps(model);
  report_order_overlaps(model);
}

}  // namespace takt
