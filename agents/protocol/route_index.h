#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "agents/protocol/route_state.h"

namespace takt {

/// A shortlist is made only if more operations than this are ready, and only in a route whose
/// `any_order` steps have more branches than this. A `one_of` is decided once, so it needs none.
inline constexpr std::size_t kMaxReadyWithoutShortlist = 128;
inline constexpr std::size_t kOperationsInShortlist = 32;

/// Running totals for one state of a long route with branches, so that a decision need not pass
/// over the whole route. It gives the same sums as `RouteWalk`.
///
/// It never changes, so copies of a job may share it between threads. Each call must be given the
/// marks of the state that it describes, and an operation that is open.
class RouteIndex {
 public:
  using Marks = std::vector<RouteState::Mark>;

  RouteIndex(std::shared_ptr<const Part> part, const Marks& marks);

  bool is_for(const Part& part) const;
  /// Whether choosing the operation would drop some branch.
  bool decides(const Marks& marks, OperationIndex operation) const;
  /// These two return the index of the next state. An operation must be chosen before it finishes.
  RouteIndex after_choosing(const Marks& marks, OperationIndex operation) const;
  RouteIndex after_finishing(const Marks& marks, OperationIndex operation) const;

  /// As `RouteState::work_after`. It returns nothing if a rounding error could change the whole
  /// number of operations that the order has left.
  std::optional<Work> work_after(const Marks& marks, OperationIndex operation) const;
  WorkBounds work_bounds_after(const Marks& marks, OperationIndex operation) const;
  /// As `RouteState::shortlist_ready`. It returns false, and appends nothing, if the route or the
  /// number of ready operations is too small for a shortlist.
  bool shortlist(std::vector<OperationIndex>& ready) const;

 private:
  struct Amount {
    Work work;
    WorkBounds bounds;

    Amount operator-(const Amount& other) const;
  };
  struct Tables;

  Amount left_after_choosing(const Marks& marks, OperationIndex operation) const;
  void set_ready(OperationIndex operation, bool is_ready);

  std::shared_ptr<const Tables> tables_;
  Amount left_;
  /// In the order of `Tables::ranked`, `open` for each ready operation. It is empty for a route
  /// that needs no shortlist.
  Marks ready_;
  std::size_t ready_count_ = 0;
};

}  // namespace takt
