#pragma once

#include <vector>

#include "planning/objective.h"
#include "shop/random.h"

namespace takt::planning {

/// The encoding of a solution for `nsga2`. It is the chromosome of Aribi et al., with three more
/// rows: machines, branch preferences and release delays. Every chromosome decodes to a valid
/// solution of the problem that it was made for, which must have at least one task.
struct Chromosome {
  /// A permutation of the tasks. Each entry stands for the next operation of that task's job.
  std::vector<int> sequence;
  /// The machine of each task.
  std::vector<int> machines;
  /// A value for each task. Of several tasks that could come next in a job, the lowest is taken.
  std::vector<double> preferences;
  /// For each job, the share of its slack by which its start is delayed.
  std::vector<double> release_delays;

  /// Returns a random chromosome.
  static Chromosome drawn(const Problem& problem, Random& random);
  /// Encodes the sequence, machines and paths of `solution`, with no release delays.
  static Chromosome of(const Problem& problem, const Solution& solution);

  /// Two-point crossover: in each row, takes the genes between two random points from `other`.
  void cross(const Chromosome& other, Random& random);
  /// Moves one gene of the sequence to a later position.
  void mutate_sequence(Random& random);
  /// Changes at most one gene in each of the other three rows.
  void mutate_other_rows(const Problem& problem, Random& random);

  Solution decode(const Problem& problem) const;
};

}  // namespace takt::planning
