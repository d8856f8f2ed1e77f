#pragma once

#include <cstdint>
#include <vector>

#include "shop/product.h"

namespace takt {

inline constexpr OperationIndex kNoOperation = UINT32_MAX;

/// How far a job has come along its part's route. Every call takes that same part.
struct RouteState {
  enum class Mark : std::uint8_t { open, done, dropped };

  std::uint32_t done = 0;  ///< the number of operations finished
  /// One for each operation; `dropped` is a branch not taken. A plain route needs only `done`, and
  /// leaves this empty.
  std::vector<Mark> marks;

  RouteState() = default;
  explicit RouteState(const Part& part) : marks(part.is_plain() ? 0 : part.operations.size()) {}

  /// Drops every branch of a `one_of` that choosing `operation` rules out.
  void choose(const Part& part, OperationIndex operation);
  void finish(OperationIndex operation);
  /// Chooses and finishes it.
  void pass(const Part& part, OperationIndex operation) {
    choose(part, operation);
    finish(operation);
  }

  /// Whether it could be the state of a job for `part`. Other calls take that for granted.
  bool fits(const Part& part) const;
  bool is_ready(const Part& part, OperationIndex operation) const;
  /// Appends the operations that could come next, as they are written.
  void list_ready(const Part& part, std::vector<OperationIndex>& ready) const;
  /// The first of them, or `kNoOperation` at the route's end. With `after`, as things would stand
  /// once that operation was chosen and finished.
  OperationIndex first_ready(const Part& part, OperationIndex after = kNoOperation) const;
  /// The part's own work that would remain once `operation` was chosen and finished.
  Work work_after(const Part& part, OperationIndex operation) const;
  /// The same, at its quickest and slowest. With `kNoOperation`, as things stand.
  WorkRange work_range_after(const Part& part, OperationIndex operation) const;
  /// Whether `operation` would still be to do, or to choose, after `chosen`.
  bool is_open_after(const Part& part, OperationIndex operation, OperationIndex chosen) const;
};

}  // namespace takt
