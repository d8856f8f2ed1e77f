#include "node/api/list_comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "shop/text.h"

namespace takt {
namespace {

constexpr std::size_t kMaxNamedOrders = 20;

std::string named_orders(const std::vector<std::string>& ids) {
  std::string text;
  for (std::size_t i = 0; i < std::min(ids.size(), kMaxNamedOrders); ++i)
    text += (i > 0 ? ", " : "") + quote(ids[i]);
  return ids.size() > kMaxNamedOrders
             ? fmt::format("{} and {} more", text, ids.size() - kMaxNamedOrders)
             : text;
}

bool shows_begun_work(const Answer& details) {
  return std::ranges::any_of(
             details.events,
             [](const HistoryEvent& event) {
               const bool entered_as_begun =
                   event.type == HistoryEvent::Type::order_accepted && !event.detail.empty();
               return entered_as_begun || event.type == HistoryEvent::Type::operation_started;
             }) ||
         std::ranges::any_of(details.jobs, [](const JobEntry& job) {
           return job.place >= JobEntry::Place::running;
         });
}

}  // namespace

ListComparison::ListComparison(OrderList list, const Names& names)
    : list_(std::move(list)), names_(&names) {
  if (list_.sheet_rows.empty()) return;
  bool is_plain = true;
  for (const OrderList::SheetRow& row : list_.sheet_rows) {
    orders_[row.id];
    if (!row.other_id.empty()) orders_[row.other_id];
    is_plain = is_plain && row.index && !row.ordered && !row.has_cost_from_priority &&
               !row.has_line_number && !row.has_line_in_id();
  }
  // For a plain list, only an earlier export's lines matter.
  question_ = ListOrders{.search = is_plain ? "/" : "", .limit = kMaxOrdersPerPage};
}

void ListComparison::take(const Answer& answer) {
  if (auto* page = std::get_if<ListOrders>(&question_.value())) {
    for (const OrderEntry& order : answer.orders) {
      if (const auto wanted = orders_.find(order.id); wanted != orders_.end())
        wanted->second = order;
    }
    if (answer.more) {
      page->from = *answer.more;
      return;
    }
    choose_ids();
  } else {
    if (!shows_begun_work(answer)) not_begun_.insert(to_ask_.back());
    to_ask_.pop_back();
  }
  question_.reset();
  if (!to_ask_.empty()) question_ = ShowOrder{to_ask_.back()};
}

const OrderEntry* ListComparison::find(const std::string& id) const {
  const auto entry = orders_.find(id);
  return entry != orders_.end() && entry->second ? &*entry->second : nullptr;
}

void ListComparison::choose_ids() {
  std::set<std::string> used;
  for (const OrderList::SheetRow& row : list_.sheet_rows) used.insert(row.id);
  for (OrderList::SheetRow& row : list_.sheet_rows) {
    choose_id(row, used);
    if (!row.index) continue;
    auto& [order, update] = list_.rows[*row.index];
    order.id = row.id;
    if (!update) continue;
    update->id = row.id;
    const OrderEntry* known = find(row.id);
    if (row.ordered && known != nullptr && is_open(known->status) &&
        known->quantity != order.terms.quantity)
      to_ask_.push_back(row.id);
  }
}

void ListComparison::choose_id(OrderList::SheetRow& row, std::set<std::string>& used) {
  if (row.other_id.empty() || used.contains(row.other_id)) return;
  const OrderEntry* own = find(row.id);
  const OrderEntry* other = find(row.other_id);
  const auto has_product = [&](const OrderEntry* order) {
    return order->product && names_->products[order->product] == row.product;
  };
  if (row.has_line_in_id()) {
    if (own != nullptr || other == nullptr || !has_product(other)) return;
  } else if (other == nullptr) {
    if (own == nullptr || !row.has_line_number || has_product(own)) return;
    // It is a further line. But while the shop's order is open, that line's product may have
    // changed.
    if (is_open(own->status)) {
      if (row.index) other_product_.push_back(row.id);
      return;
    }
  }
  row.id = row.other_id;
  used.insert(row.id);
  if (row.index) renamed_.push_back(row.id);
}

/// What the ERP system counts as made may be this shop's own work, which its order still includes,
/// or work from before the order was added. So the right quantity is between the open and the
/// ordered one.
void ListComparison::fit_update(const OrderList::SheetRow& row, const OrderEntry& order,
                                AmendOrder& update) {
  if (row.has_cost_from_priority && !is_open(order.status)) {
    for (std::size_t i = 0; i < kCostFields.size(); ++i) {
      if (kCostFields.at(i).value == &Terms::late_cost) update.costs.at(i).reset();
    }
  }
  if (!row.ordered || !update.quantity || not_begun_.contains(row.id)) return;
  const Quantity open = *update.quantity;
  update.quantity = order.quantity.real() > *row.ordered ? Quantity::nearest(*row.ordered)
                                                         : std::max(order.quantity, open);
  if (update.quantity != order.quantity) {
    bounded_.push_back(row.id);
  } else if (open != order.quantity && is_open(order.status)) {
    kept_.push_back(row.id);
  }
}

OrderList ListComparison::finish() {
  std::set<std::string_view> listed;
  for (const AddOrders::Row& row : list_.rows) listed.insert(row.order.id);
  std::vector<std::string> still_open;
  for (const OrderList::SheetRow& row : list_.sheet_rows) {
    const OrderEntry* order = find(row.id);
    if (order == nullptr) continue;
    if (row.index) {
      if (auto& update = list_.rows[*row.index].update) fit_update(row, *order, *update);
    } else if (is_open(order->status) && order->status != OrderStatus::cancelling &&
               listed.insert(row.id).second) {
      still_open.push_back(row.id);
    }
  }
  const auto note = [&](const std::vector<std::string>& ids, std::string_view before,
                        std::string_view after) {
    if (ids.empty()) return;
    list_.notes.push_back(
        fmt::format("{}: {}: {}{}", list_.name, before, named_orders(ids), after));
  };
  note(renamed_, "to agree with the orders from an earlier list, these ids are used", "");
  note(other_product_, "warning: the shop is making another product under these ids",
       "; if the rows are further lines of those orders, add --column line=HEADING");
  note(kept_, "these orders keep their quantity, as what is made may be this shop's own work", "");
  note(bounded_,
       "warning: these orders have begun, and get the nearest quantity that fits the list",
       "; check them, and correct them with takt order amend");
  note(still_open,
       "warning: these orders are closed in the list, but the shop is still making them",
       "; a list never cancels an order, so withdraw them with takt order cancel");
  list_.sheet_rows.clear();
  return std::move(list_);
}

}  // namespace takt
