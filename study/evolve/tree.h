#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "shop/random.h"

namespace takt {

enum class Gene : std::uint8_t {
  add,
  subtract,
  multiply,
  divide,
  call,  ///< of the rule's own function
  arrival,
  due,
  now,
  time,
  setup,
  work_left,
  total_work,
  first,
  second,  ///< that function's arguments
  zero,
  one,  ///< only simplifying makes these
};

/// A formula, in prefix order. Every gene has two operands or none.
class Tree {
 public:
  /// What a tree may be made of.
  struct Kit {
    std::vector<Gene> functions;
    std::vector<Gene> leaves;
  };

  explicit Tree(std::vector<Gene> genes) : genes_(std::move(genes)) {}
  /// A `full` one has every leaf at that depth. A lone leaf has depth 1.
  static Tree grow(const Kit& gene_set, int depth, bool full, Random& random);

  std::size_t size() const { return genes_.size(); }
  int depth() const;
  bool is_leaf(std::size_t position) const { return genes_[position] > Gene::call; }
  Tree at(std::size_t position) const;
  /// Of the function at `position`: 0 or 1.
  Tree operand(std::size_t position, int which) const;
  Tree with(std::size_t position, const Tree& branch) const;
  /// With another gene of the same sort at `position`.
  Tree swapped(std::size_t position, const Kit& gene_set, Random& random) const;

  /// With `function` written out at each call. It stops early, with a tree larger than `max_size`.
  Tree expanded(const Tree& function, std::size_t max_size) const;
  /// Of the same value, with x - x, x / x, zeros and ones worked out. It must have no call.
  Tree simplified() const;
  /// As `Formula` reads it, to the same bits. It must have no call.
  std::string text() const;

  bool operator==(const Tree&) const = default;

 private:
  std::size_t end_of(std::size_t position) const;
  static Tree joined(Gene function, const Tree& left, const Tree& right);

  std::vector<Gene> genes_;
};

}  // namespace takt
