#include "formats/logs/near_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "shop/text.h"

namespace takt {
namespace {

std::set<NameIndex> completed_stages(const OrderRows& order) {
  std::set<NameIndex> stages;
  for (const LogRow& row : order.rows) {
    if (row.event == Lifecycle::complete) stages.insert(row.stage);
  }
  return stages;
}

/// Whether most of the near ids are different orders: they have different products, or each has
/// the whole route. A slip in typing splits one route between the spellings.
bool are_distinct_orders(const LogRows& log, const std::vector<NameIndex>& usual) {
  // A single operation may have two rows, so such pairs are evidence only if there are several.
  constexpr std::size_t kSeveralPairs = 3;
  std::vector<std::set<NameIndex>> usual_stages(usual.size());
  std::size_t pairs = 0;
  std::size_t distinct = 0;
  std::size_t alike = 0;
  for (NameIndex id = 1; id < usual.size(); ++id) {
    if (usual[id] == id) continue;
    const OrderRows& one = log.orders[id];
    const OrderRows& other = log.orders[usual[id]];
    std::set<NameIndex>& stages = usual_stages[usual[id]];
    if (stages.empty()) stages = completed_stages(other);
    ++pairs;
    if (one.product != other.product && one.product != kNoName && other.product != kNoName) {
      ++distinct;
    } else if (completed_stages(one) == stages) {
      ++(stages.size() > 1 ? distinct : alike);
    }
  }
  return (distinct + (alike >= kSeveralPairs ? alike : 0)) * 2 > pairs;
}

void join_orders(OrderRows& whole, OrderRows part) {
  whole.rows.insert(whole.rows.end(), part.rows.begin(), part.rows.end());
  if (whole.product == kNoName) whole.product = part.product;
  if (!whole.order.due) whole.order.due = part.order.due;
  if (part.order.arrival)
    whole.order.arrival = std::min(*part.order.arrival, whole.order.arrival.value_or(kNever));
}

}  // namespace

std::string NearNames::example(const Spellings& names, NameIndex name, NameIndex usual) const {
  return fmt::format("{} in line {} and {}", quote(names[name]),
                     table_->line(names.first_row(name)), quote(names[usual]));
}

std::vector<NameIndex> NearNames::fold(const Spellings& names) {
  std::vector<NameIndex> usual = names.usual_spellings();
  const std::size_t count_before = count_;
  for (NameIndex name = 1; name < usual.size(); ++name) {
    if (usual[name] != name && count_++ == count_before)
      examples_.push_back(example(names, name, usual[name]));
  }
  return usual;
}

void NearNames::fold_columns(LogRows& log) {
  const std::vector<NameIndex> products = fold(log.products);
  const std::vector<NameIndex> activities = fold(log.activities);
  const std::vector<NameIndex> resources = fold(log.resources);
  for (OrderRows& order : log.orders) {
    order.product = products[order.product];
    for (LogRow& row : order.rows) {
      row.activity = activities[row.activity];
      row.step = activities[row.step];
      row.work_centre = resources[row.work_centre];
      row.machine = resources[row.machine];
    }
  }
}

void NearNames::fold_orders(LogRows& log) {
  NearNames with_ids = *this;
  const std::vector<NameIndex> usual = with_ids.fold(log.ids);
  if (are_distinct_orders(log, usual)) {
    table_->warn(fmt::format(
        "orders such as {} are kept apart, because they have their own products or routes, "
        "although their ids differ only in case, spaces or Unicode form",
        with_ids.examples_.back()));
  } else if (with_ids.count_ > count_) {
    *this = with_ids;
    for (NameIndex id = 1; id < usual.size(); ++id) {
      if (usual[id] != id) join_orders(log.orders[usual[id]], std::exchange(log.orders[id], {}));
    }
    for (OrderRows& order : log.orders) std::ranges::sort(order.rows, {}, &LogRow::index);
  }
  for (NameIndex id = 1; id < usual.size(); ++id) {
    log.orders[id].order.id = log.ids[id];
    log.orders[id].order.product = log.products[log.orders[id].product];
  }
}

void NearNames::report() const {
  if (count_ == 0) return;
  std::string examples;
  for (const std::string& each : examples_) examples += (examples.empty() ? "" : "; ") + each;
  table_->note(fmt::format(
      "{} name{} from another only in case, spaces or Unicode form, and {} read as the same ({})",
      count_, count_ == 1 ? " differs" : "s differ", count_ == 1 ? "is" : "are", examples));
}

}  // namespace takt
