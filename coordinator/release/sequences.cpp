#include "coordinator/release/sequences.h"

#include <algorithm>
#include <utility>

namespace takt {
namespace {

struct Way {
  Sequence operations;
  Duration least_work;
};
using Ways = std::vector<Way>;

/// The places of the `kMostSequences` least of `works`, in their first order.
std::vector<std::size_t> places_to_keep(const std::vector<Duration>& works) {
  std::vector<std::size_t> places;
  places.reserve(works.size());
  for (std::size_t place = 0; place < works.size(); ++place) places.push_back(place);
  if (places.size() <= kMostSequences) return places;
  std::ranges::stable_sort(places, {}, [&](std::size_t place) { return works[place]; });
  places.resize(kMostSequences);
  std::ranges::sort(places);
  return places;
}

/// Each of `heads` followed by each of `tails`.
Ways chain(Ways heads, const Ways& tails) {
  std::vector<Duration> works;
  for (const Way& head : heads) {
    for (const Way& tail : tails) works.push_back(head.least_work + tail.least_work);
  }
  Ways chained;
  for (const std::size_t place : places_to_keep(works)) {
    Sequence& head = heads[place / tails.size()].operations;
    const Sequence& tail = tails[place % tails.size()].operations;
    Way way{tails.size() == 1 ? std::move(head) : head, works[place]};
    way.operations.insert(way.operations.end(), tail.begin(), tail.end());
    chained.push_back(std::move(way));
  }
  return chained;
}

/// `some` and `more` together.
Ways merge(Ways some, const Ways& more) {
  some.insert(some.end(), more.begin(), more.end());
  std::vector<Duration> works;
  for (const Way& way : some) works.push_back(way.least_work);
  Ways kept;
  for (const std::size_t place : places_to_keep(works)) kept.push_back(std::move(some[place]));
  return kept;
}

Ways ways_through(const Route& route, const Part& part, bool at_start);

Ways ways_through(const Step& step, const Part& part, bool at_start) {
  if (step.kind == Step::Kind::operation) {
    const auto& times = part.operations[step.first].times;
    return {{{step.first}, std::ranges::min(times, {}, &MachineTime::time).time}};
  }
  std::vector<Ways> branches;
  branches.reserve(step.branches.size());
  for (const Route& branch : step.branches)
    branches.push_back(ways_through(branch, part, at_start));

  Ways all;
  if (step.kind == Step::Kind::one_of) {
    for (const Ways& branch : branches) all = merge(std::move(all), branch);
    return all;
  }
  const std::size_t turns = at_start ? std::min(branches.size(), kMostSequences) : 1;
  for (std::size_t first = 0; first < turns; ++first) {
    Ways ways = branches[first];
    for (std::size_t other = 0; other < branches.size(); ++other) {
      if (other != first) ways = chain(std::move(ways), branches[other]);
    }
    all = merge(std::move(all), ways);
  }
  return all;
}

Ways ways_through(const Route& route, const Part& part, bool at_start) {
  Ways ways(1);
  for (const Step& step : route) {
    ways = chain(std::move(ways), ways_through(step, part, std::exchange(at_start, false)));
  }
  return ways;
}

}  // namespace

std::vector<Sequence> list_sequences(const Part& part) {
  std::vector<Sequence> sequences;
  for (Way& way : ways_through(part.route, part, true)) {
    sequences.push_back(std::move(way.operations));
  }
  return sequences;
}

}  // namespace takt
