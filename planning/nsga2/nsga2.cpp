#include <limits>
#include <utility>

#include "planning/methods.h"
#include "planning/nsga2/chromosome.h"

// NSGA-II (Deb et al. 2002), with the rates of Aribi et al.

namespace takt::planning {
namespace {

constexpr std::size_t kPopulation = 40;
constexpr double kCrossover = 0.8;
constexpr double kMutation = 0.05;  // for each gene, but at most once a child

struct Individual {
  Chromosome genes;
  Ticks makespan = 0;
  double cost = 0;
  std::size_t front = 0;
  double room = 0;  ///< the crowding distance

  auto standing() const { return std::pair(front, -room); }
};

Individual judged(const Problem& problem, Chromosome genes) {
  const Solution solution = genes.decode(problem);
  return {std::move(genes), solution.makespan, cost_of(problem, solution)};
}

void measure_room(const std::vector<Individual*>& front) {
  const auto length = static_cast<double>(front.back()->makespan - front.front()->makespan);
  const double height = front.front()->cost - front.back()->cost;
  for (std::size_t i = 1; i + 1 < front.size(); ++i) {
    front[i]->room = static_cast<double>(front[i + 1]->makespan - front[i - 1]->makespan) / length +
                     (front[i - 1]->cost - front[i + 1]->cost) / height;
  }
  front.front()->room = front.back()->room = std::numeric_limits<double>::infinity();
}

/// With two objectives, one sort finds every front. A twin falls to the next, which keeps variety.
void keep_the_best(std::vector<Individual>& all) {
  std::ranges::stable_sort(
      all, {}, [](const Individual& each) { return std::pair(each.makespan, each.cost); });
  std::vector<std::vector<Individual*>> fronts;
  for (Individual& each : all) {
    each.front = 0;
    while (each.front < fronts.size() && fronts[each.front].back()->cost <= each.cost) ++each.front;
    if (each.front == fronts.size()) fronts.emplace_back();
    fronts[each.front].push_back(&each);
  }
  std::ranges::for_each(fronts, measure_room);
  std::ranges::stable_sort(all, {}, &Individual::standing);
  all.resize(kPopulation);
}

Chromosome child_of(const Problem& problem, const std::vector<Individual>& parents,
                    Random& random) {
  const auto tournament = [&]() -> const Chromosome& {
    const int one = random.integer(0, kPopulation - 1);
    return parents[std::min(one, random.integer(0, kPopulation - 1))].genes;
  };
  Chromosome child = tournament();
  if (random.chance(kCrossover)) child.cross(tournament(), random);
  if (random.chance(kMutation * problem.size())) child.transfer(random);
  child.vary(problem, random);
  return child;
}

}  // namespace

SolveResult nsga2(const Problem& problem, const SolveParams& params) {
  if (problem.size() == 0) return {{Solution()}};
  Random random = Random(params.seed).of("nsga2");
  std::vector<Individual> all;
  if (params.start) all.push_back(judged(problem, Chromosome::of(problem, *params.start)));
  while (all.size() < kPopulation)
    all.push_back(judged(problem, Chromosome::drawn(problem, random)));
  keep_the_best(all);

  SolveResult findings;
  for (; findings.iterations < params.iterations.value_or(INT64_MAX) && !params.should_stop();
       ++findings.iterations) {
    for (std::size_t i = 0; i < kPopulation; ++i)
      all.push_back(judged(problem, child_of(problem, all, random)));
    keep_the_best(all);
    params.on_progress(all.front().makespan);
  }
  std::erase_if(all, [](const Individual& each) { return each.front > 0; });
  std::ranges::sort(all, {}, &Individual::makespan);
  for (const Individual& each : all) findings.solutions.push_back(each.genes.decode(problem));
  return findings;
}

}  // namespace takt::planning
