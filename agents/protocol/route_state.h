#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "shop/product.h"

namespace takt {

inline constexpr OperationIndex kNoOperation = UINT32_MAX;

/// The least and the most time that some work can take, over all paths and machines.
struct WorkBounds {
  Duration least;
  Duration most;
};

class RouteIndex;

/// How far a job has come along its part's route. Every call must be given that same part. An
/// operation is *ready* if it could come next.
struct RouteState {
  enum class Mark : std::uint8_t { open, done, dropped };
  static constexpr std::size_t kMaxLengthWithoutIndex = 32;

  std::uint32_t done = 0;  ///< The number of finished operations.
  /// One mark per operation, where `dropped` means a branch that was not taken. It is empty for a
  /// route without branches, which needs only `done`.
  std::vector<Mark> marks;
  /// Makes the calls quick for a long route with branches, and changes no result. It may be null.
  /// Whoever sets `marks` directly must reset it.
  std::shared_ptr<const RouteIndex> index;

  RouteState() = default;
  explicit RouteState(const Part& part) : marks(part.is_plain() ? 0 : part.operations.size()) {}
  /// The same, with an index if the route needs one.
  explicit RouteState(const std::shared_ptr<const Part>& part) : RouteState(*part) {
    if (marks.size() > kMaxLengthWithoutIndex) add_index(part);
  }

  /// Drops every branch of a `one_of` that choosing `operation` rules out.
  void choose(const Part& part, OperationIndex operation);
  void finish(OperationIndex operation);
  /// Chooses and finishes `operation`.
  void pass(const Part& part, OperationIndex operation) {
    choose(part, operation);
    finish(operation);
  }

  /// Whether the counts in this state agree with `part`. The other calls assume that they do, so
  /// check a state that comes from another process.
  bool fits(const Part& part) const;
  bool is_ready(const Part& part, OperationIndex operation) const;
  /// Appends the ready operations, in the order in which the route lists them.
  void list_ready(const Part& part, std::vector<OperationIndex>& ready) const;
  /// The same, but if very many are ready in an `any_order`, it lists only a few of each stage and
  /// family: those that leave the least work. See `kMaxReadyWithoutShortlist`.
  void shortlist_ready(const std::shared_ptr<const Part>& part,
                       std::vector<OperationIndex>& ready) const;
  /// The first ready operation, or `kNoOperation` at the end of the route. With `after`, it is the
  /// first that would be ready once `after` was chosen and finished.
  OperationIndex first_ready(const Part& part, OperationIndex after = kNoOperation) const;
  /// The part's own work that would remain once `operation` was chosen and finished.
  Work work_after(const Part& part, OperationIndex operation) const;
  /// The least and the most of that work, over all paths and machines. With `kNoOperation`, it
  /// covers all the part's unfinished work.
  WorkBounds work_range_after(const Part& part, OperationIndex operation) const;
  /// The `WorkRange::scarcity` of that work. It passes over the whole of a route with branches.
  double scarcity_after(const Part& part, OperationIndex operation) const;
  /// Whether `operation` could still be done after `chosen` was chosen and finished.
  bool is_open_after(const Part& part, OperationIndex operation, OperationIndex chosen) const;

 private:
  void add_index(const std::shared_ptr<const Part>& part);
  /// Whether `index` can answer for the work after `operation`.
  bool is_indexed(const Part& part, OperationIndex operation) const;
  WorkRange sum_range_after(const Part& part, OperationIndex operation) const;
};

}  // namespace takt
