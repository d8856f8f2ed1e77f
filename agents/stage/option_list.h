#pragma once

#include <climits>
#include <span>
#include <vector>

#include "agents/routing/routing_rule.h"

namespace takt {

/// Collects the options of one decision, and keeps only those of the lowest rank. It allocates
/// nothing once it has grown.
class OptionList {
 public:
  /// Begins a new list. At most `capacity` options may then be added.
  void clear(std::size_t capacity) {
    if (options_.size() < capacity) options_.resize(capacity);
    size_ = 0;
    rank_ = INT_MAX;
  }
  /// Returns whether an option of this rank is wanted, and drops those of a higher rank.
  bool admit(int rank) {
    if (rank < rank_) {
      rank_ = rank;
      size_ = 0;
    }
    return rank == rank_;
  }
  Option& add(const Option& option) { return options_[size_++] = option; }

  std::span<const Option> all() const { return {options_.data(), size_}; }

 private:
  std::vector<Option> options_;
  std::size_t size_ = 0;
  int rank_ = INT_MAX;
};

}  // namespace takt
