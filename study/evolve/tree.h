#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "shop/random.h"

namespace takt {

/// A node of a formula. The genes up to `call` are functions of two operands, and the rest are
/// leaves.
enum class Gene : std::uint8_t {
  add,
  subtract,
  multiply,
  divide,
  least,
  greatest,
  call,  ///< Calls the rule's own function.
  arrival,
  due,
  now,
  time,
  setup,
  work_left,
  total_work,
  until_due,
  late_cost,
  next_time,
  machine_time,
  backlog,
  ahead,
  stay,
  mean_time,
  first,   ///< The first argument of that function.
  second,  ///< Its second argument.
  zero,    ///< Only simplification produces the two constants.
  one,
};

/// A formula, as an immutable list of genes in prefix order. A `position` is an index into that
/// list, and must be below `size`. Position 0 is the root.
class Tree {
 public:
  /// The genes from which a tree may be made.
  struct GeneSet {
    std::vector<Gene> functions;
    std::vector<Gene> leaves;
  };

  explicit Tree(std::vector<Gene> genes) : genes_(std::move(genes)) {}
  /// Returns a random tree of at most `depth` levels. If it is `full`, every leaf is at that depth.
  /// A single leaf has depth 1.
  static Tree grow(const GeneSet& gene_set, int depth, bool full, Random& random);

  std::size_t size() const { return genes_.size(); }
  int depth() const;
  bool is_leaf(std::size_t position) const { return genes_[position] > Gene::call; }
  /// Returns the subtree at `position`.
  Tree at(std::size_t position) const;
  /// Returns the left (0) or right (1) operand of the function at `position`.
  Tree operand(std::size_t position, int which) const;
  /// Returns a copy in which `branch` replaces the subtree at `position`.
  Tree with(std::size_t position, const Tree& branch) const;
  /// Returns a copy with a random gene at `position`: a leaf for a leaf, a function for a function.
  Tree swapped(std::size_t position, const GeneSet& gene_set, Random& random) const;

  /// Returns a copy in which the body of `function` replaces each call. If the result would exceed
  /// `max_size` genes, it may stop early, and return some other tree that exceeds that size.
  Tree expanded(const Tree& function, std::size_t max_size) const;
  /// Returns a formula with the same value, in which x - x, x / x, zeros and ones are folded. The
  /// tree must contain no call.
  Tree simplified() const;
  /// Returns the text that `Formula` parses into the same operations in the same order, so rounding
  /// is the same too. The tree must contain no call.
  std::string text() const;

  bool operator==(const Tree&) const = default;

 private:
  std::size_t end_of(std::size_t position) const;
  static Tree joined(Gene function, const Tree& left, const Tree& right);

  std::vector<Gene> genes_;
};

}  // namespace takt
