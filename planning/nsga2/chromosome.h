#pragma once

#include <vector>

#include "planning/solution.h"
#include "shop/random.h"

namespace takt::planning {

/// The chromosome of Aribi et al., with three more rows: machines, branches and held orders.
struct Chromosome {
  /// A permutation of the tasks. Each stands for the next operation of its job.
  std::vector<int> sequence;
  std::vector<int> machines;           ///< by task
  std::vector<double> preferences;     ///< by task; of several that could come next, the least does
  std::vector<double> release_delays;  ///< by job: the share of its slack for which it is kept back

  static Chromosome drawn(const Problem& problem, Random& random);
  static Chromosome of(const Problem& problem, const Solution& solution);

  /// Takes what lies between two points from `other`.
  void cross(const Chromosome& other, Random& random);
  /// Moves one gene of the sequence elsewhere.
  void mutate_sequence(Random& random);
  /// Redraws about one gene of each further row.
  void mutate_other_rows(const Problem& problem, Random& random);

  Solution decode(const Problem& problem) const;
};

}  // namespace takt::planning
