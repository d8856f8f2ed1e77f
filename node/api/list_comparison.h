#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "node/api/order_requests.h"

namespace takt {

/// Fits a list from an ERP system to the orders that a shop already has, so that adding the next
/// export never repeats or shrinks work by mistake.
///
/// It sends nothing itself. Pass the answer to each `question` to `take`, until there is none. Then
/// call `finish` once. All questions only read.
class ListComparison {
 public:
  /// `names` are those behind the ids in the answers. They must outlive it.
  ListComparison(OrderList list, const Names& names);

  const std::optional<RequestBody>& question() const { return question_; }
  /// `answer` must not be a refusal.
  void take(const Answer& answer);
  /// Returns the list to send, with notes on what was decided.
  OrderList finish();

 private:
  const OrderEntry* find(const std::string& id) const;
  void choose_ids();
  void choose_id(OrderList::SheetRow& row, std::set<std::string>& used);
  void fit_update(const OrderList::SheetRow& row, const OrderEntry& order, AmendOrder& update);

  OrderList list_;
  const Names* names_;
  std::optional<RequestBody> question_;
  /// For each id that a row has or may have, the shop's order, if there is one.
  std::map<std::string, std::optional<OrderEntry>, std::less<>> orders_;
  /// The open orders that the list shows as partly made, while it is unknown whether they have
  /// begun here.
  std::vector<std::string> to_ask_;
  std::set<std::string> not_begun_;
  // The ids for each note.
  std::vector<std::string> renamed_;
  std::vector<std::string> other_product_;
  std::vector<std::string> kept_;
  std::vector<std::string> bounded_;
};

}  // namespace takt
