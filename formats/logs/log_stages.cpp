#include "formats/logs/log_stages.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "formats/names.h"
#include "shop/text.h"

namespace takt {
namespace {

/// The activity without a machine's name at its end: "Turning - Lathe 1" becomes "Turning".
std::string stage_of(std::string stage, const std::string& machine) {
  for (const std::string_view dash : {" - ", " – "}) {
    const std::size_t at = stage.rfind(dash);
    if (at != std::string::npos &&
        fold_name(machine).find(fold_name(stage.substr(at + dash.size()))) != std::string::npos)
      stage = std::string(trim(stage.substr(0, at)));
  }
  // Operations are named after their stage, and their names cannot contain a slash.
  std::ranges::replace(stage, '/', '-');
  return stage;
}

/// Whether `name` is such as "0010", "OP10" or "Step 2".
bool is_operation_number(const std::string& name) {
  const std::string word = fold_word(name);
  const std::string prefix = word.substr(0, word.find_last_not_of("0123456789") + 1);
  return prefix.size() < word.size() &&
         (prefix.empty() || prefix == "op" || prefix == "operation" || prefix == "step");
}

/// If every activity is an operation number, it becomes the row's step.
void move_numbers_to_steps(LogRows& log) {
  for (NameIndex name = 1; name < log.activities.size(); ++name) {
    if (!is_operation_number(log.activities[name])) return;
  }
  for (OrderRows& order : log.orders) {
    for (LogRow& row : order.rows) {
      if (row.activity != kNoName) row.step = std::exchange(row.activity, kNoName);
    }
  }
}

/// Whether each operation number stands for one group of machines, as on a production line. Then
/// no machine has two numbers, and one product has used all the machines of a number.
bool numbers_are_machine_groups(const LogRows& log) {
  std::map<NameIndex, NameIndex> step_of_machine;
  std::map<NameIndex, std::size_t> group_sizes;
  std::map<std::pair<NameIndex, NameIndex>, std::set<NameIndex>> used_by_product;
  for (const OrderRows& order : log.orders) {
    for (const LogRow& row : order.rows) {
      if (order.product == kNoName || row.step == kNoName || row.activity != kNoName ||
          (row.machine == kNoName) == (row.work_centre == kNoName))
        return false;
      const NameIndex machine = std::max(row.machine, row.work_centre);
      const auto [known, is_new] = step_of_machine.try_emplace(machine, row.step);
      if (known->second != row.step) return false;
      if (is_new) ++group_sizes[row.step];
      used_by_product[{row.step, order.product}].insert(machine);
    }
  }
  std::set<NameIndex> shared;
  for (const auto& [key, machines] : used_by_product) {
    if (machines.size() == group_sizes[key.first]) shared.insert(key.first);
  }
  return shared.size() == group_sizes.size() && step_of_machine.size() > group_sizes.size();
}

class StageNamer {
 public:
  StageNamer(LogRows& log, RowCounts& counts)
      : log_(&log),
        counts_(&counts),

        numbers_are_stages_(numbers_are_machine_groups(log)) {}

  void assign(LogRow& row, NameIndex product) {
    if (numbers_are_stages_) row.activity = row.step;
    if (row.activity != kNoName) row.step = kNoName;
    if (row.machine == kNoName) row.machine = row.work_centre;
    const std::string work = work_of(row, product);
    if (row.machine == kNoName) {
      row.machine = log_->resources.add(work, row.index);
      row.has_own_machine = false;
    }
    const auto [known, is_new] = stages_.try_emplace({work, row.machine});
    if (is_new)
      known->second = log_->stages.add(stage_of(work, log_->resources[row.machine]), row.index);
    // What is left of the name may be a word for no value, such as "-".
    if (known->second == kNoName) known->second = log_->stages.add("unnamed", row.index);
    row.stage = known->second;
  }

 private:
  std::string work_of(const LogRow& row, NameIndex product) {
    if (row.activity != kNoName) return log_->activities[row.activity];
    if (row.machine != kNoName)
      return log_->resources[row.work_centre != kNoName ? row.work_centre : row.machine];
    counts_->warn(row.index,
                  "with only an operation number, given a stage for that number and its product; "
                  "name the work with --column activity=HEADING");
    return as_name(log_->products[product] + " " + log_->activities[row.step]);
  }

  LogRows* log_;
  RowCounts* counts_;

  bool numbers_are_stages_;
  std::map<std::pair<std::string, NameIndex>, NameIndex> stages_;
};

}  // namespace

void assign_stages(LogRows& log, const Table& table, NearNames& near_names, RowCounts& counts) {
  if (log.resources.size() > 1 && !table.is_named(Field::activity)) move_numbers_to_steps(log);
  StageNamer namer(log, counts);
  bool has_steps = false;
  for (OrderRows& order : log.orders) {
    for (LogRow& row : order.rows) {
      namer.assign(row, order.product);
      has_steps = has_steps || row.step != kNoName;
    }
  }
  if (has_steps && (table.has(Field::machine) || table.has(Field::work_centre)))
    table.note(
        "the stages are named after the work centres or machines, because an operation number "
        "names no kind of work; if it does, use --column activity=HEADING");
  const std::vector<NameIndex> usual = near_names.fold(log.stages);
  for (OrderRows& order : log.orders) {
    for (LogRow& row : order.rows) row.stage = usual[row.stage];
  }
}

void note_missing_machines(const LogRows& log, const Table& table, RowCounts& counts) {
  if (!table.has(Field::machine) && !table.has(Field::work_centre)) return;
  for (const OrderRows& order : log.orders) {
    for (const LogRow& row : order.rows) {
      if (!row.has_own_machine)
        counts.note(row.index, "with no machine, given one named after the activity");
    }
  }
}

}  // namespace takt
