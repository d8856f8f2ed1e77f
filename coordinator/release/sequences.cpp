#include "coordinator/release/sequences.h"

#include <algorithm>
#include <utility>

namespace takt {
namespace {

struct RoutePath {
  Sequence operations;
  Duration least_work;
};
using RoutePaths = std::vector<RoutePath>;

/// Returns the indices of the `kMaxSequences` smallest `works`, in ascending order of index.
std::vector<std::size_t> indices_to_keep(const std::vector<Duration>& works) {
  std::vector<std::size_t> indices;
  indices.reserve(works.size());
  for (std::size_t index = 0; index < works.size(); ++index) indices.push_back(index);
  if (indices.size() <= kMaxSequences) return indices;
  std::ranges::stable_sort(indices, {}, [&](std::size_t index) { return works[index]; });
  indices.resize(kMaxSequences);
  std::ranges::sort(indices);
  return indices;
}

/// Returns each of `heads` followed by each of `tails`, limited to `kMaxSequences` paths.
RoutePaths chain(RoutePaths heads, const RoutePaths& tails) {
  std::vector<Duration> works;
  for (const RoutePath& head : heads) {
    for (const RoutePath& tail : tails) works.push_back(head.least_work + tail.least_work);
  }
  RoutePaths chained;
  for (const std::size_t index : indices_to_keep(works)) {
    Sequence& head = heads[index / tails.size()].operations;
    const Sequence& tail = tails[index % tails.size()].operations;
    RoutePath path{tails.size() == 1 ? std::move(head) : head, works[index]};
    path.operations.insert(path.operations.end(), tail.begin(), tail.end());
    chained.push_back(std::move(path));
  }
  return chained;
}

/// Returns the paths of both lists, limited to `kMaxSequences`.
RoutePaths merge(RoutePaths some, const RoutePaths& more) {
  some.insert(some.end(), more.begin(), more.end());
  std::vector<Duration> works;
  for (const RoutePath& path : some) works.push_back(path.least_work);
  RoutePaths kept;
  for (const std::size_t index : indices_to_keep(works)) kept.push_back(std::move(some[index]));
  return kept;
}

RoutePaths paths_through(const Route& route, const Part& part, bool at_start);

RoutePaths paths_through(const Step& step, const Part& part, bool at_start) {
  if (step.kind == Step::Kind::operation) {
    const auto& times = part.operations[step.first].times;
    return {{{step.first}, std::ranges::min(times, {}, &MachineTime::time).time}};
  }
  std::vector<RoutePaths> branches;
  branches.reserve(step.branches.size());
  for (const Route& branch : step.branches)
    branches.push_back(paths_through(branch, part, at_start));

  RoutePaths all;
  if (step.kind == Step::Kind::one_of) {
    for (const RoutePaths& branch : branches) all = merge(std::move(all), branch);
    return all;
  }
  const std::size_t leading_branches = at_start ? std::min(branches.size(), kMaxSequences) : 1;
  for (std::size_t first = 0; first < leading_branches; ++first) {
    RoutePaths paths = branches[first];
    for (std::size_t other = 0; other < branches.size(); ++other) {
      if (other != first) paths = chain(std::move(paths), branches[other]);
    }
    all = merge(std::move(all), paths);
  }
  return all;
}

RoutePaths paths_through(const Route& route, const Part& part, bool at_start) {
  RoutePaths paths(1);
  for (const Step& step : route) {
    paths = chain(std::move(paths), paths_through(step, part, std::exchange(at_start, false)));
  }
  return paths;
}

}  // namespace

std::vector<Sequence> list_sequences(const Part& part) {
  std::vector<Sequence> sequences;
  for (RoutePath& path : paths_through(part.route, part, true)) {
    sequences.push_back(std::move(path.operations));
  }
  return sequences;
}

}  // namespace takt
