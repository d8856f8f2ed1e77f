#include <limits>
#include <utility>

#include "planning/methods.h"
#include "planning/nsga2/chromosome.h"

// NSGA-II (Deb et al. 2002), with the rates of Aribi et al.

namespace takt::planning {
namespace {

constexpr std::size_t kPopulation = 40;
constexpr double kCrossover = 0.8;
// The chance per gene. A child's sequence mutates at most once.
constexpr double kMutation = 0.05;

struct Individual {
  Chromosome genes;
  Ticks makespan = 0;
  double cost = 0;
  std::size_t front = 0;
  double crowding_distance = 0;

  auto rank() const { return std::pair(front, -crowding_distance); }
};

Individual evaluate(const Problem& problem, Chromosome genes) {
  const Solution solution = genes.decode(problem);
  return {std::move(genes), solution.makespan, cost_of(problem, solution)};
}

void set_crowding_distances(const std::vector<Individual*>& front) {
  const auto length = static_cast<double>(front.back()->makespan - front.front()->makespan);
  const double height = front.front()->cost - front.back()->cost;
  for (std::size_t i = 1; i + 1 < front.size(); ++i) {
    front[i]->crowding_distance =
        static_cast<double>(front[i + 1]->makespan - front[i - 1]->makespan) / length +
        (front[i - 1]->cost - front[i + 1]->cost) / height;
  }
  front.front()->crowding_distance = front.back()->crowding_distance =
      std::numeric_limits<double>::infinity();
}

/// Keeps the best `kPopulation` individuals, sorted by rank. With two objectives, one sort finds
/// every front. A duplicate goes to the next front, which keeps the population diverse.
void select_survivors(std::vector<Individual>& population) {
  std::ranges::stable_sort(
      population, {}, [](const Individual& each) { return std::pair(each.makespan, each.cost); });
  std::vector<std::vector<Individual*>> fronts;
  for (Individual& each : population) {
    each.front = 0;
    while (each.front < fronts.size() && fronts[each.front].back()->cost <= each.cost) ++each.front;
    if (each.front == fronts.size()) fronts.emplace_back();
    fronts[each.front].push_back(&each);
  }
  std::ranges::for_each(fronts, set_crowding_distances);
  std::ranges::stable_sort(population, {}, &Individual::rank);
  population.resize(kPopulation);
}

Chromosome child_of(const Problem& problem, const std::vector<Individual>& parents,
                    Random& random) {
  const auto tournament = [&]() -> const Chromosome& {
    const int one = random.integer(0, kPopulation - 1);
    return parents[std::min(one, random.integer(0, kPopulation - 1))].genes;
  };
  Chromosome child = tournament();
  if (random.chance(kCrossover)) child.cross(tournament(), random);
  if (random.chance(kMutation * problem.size())) child.mutate_sequence(random);
  child.mutate_other_rows(problem, random);
  return child;
}

}  // namespace

SolveResult nsga2(const Problem& problem, const SolveParams& params) {
  if (problem.size() == 0) return {{Solution()}};
  Random random = Random(params.seed).of("nsga2");
  std::vector<Individual> population;
  if (params.start) population.push_back(evaluate(problem, Chromosome::of(problem, *params.start)));
  while (population.size() < kPopulation)
    population.push_back(evaluate(problem, Chromosome::drawn(problem, random)));
  select_survivors(population);

  SolveResult result;
  for (; result.iterations < params.iterations.value_or(INT64_MAX) && !params.should_stop();
       ++result.iterations) {
    for (std::size_t i = 0; i < kPopulation; ++i)
      population.push_back(evaluate(problem, child_of(problem, population, random)));
    select_survivors(population);
    params.on_progress(static_cast<double>(population.front().makespan));
  }
  std::erase_if(population, [](const Individual& each) { return each.front > 0; });
  std::ranges::sort(population, {}, &Individual::makespan);
  for (const Individual& each : population) result.solutions.push_back(each.genes.decode(problem));
  return result;
}

}  // namespace takt::planning
