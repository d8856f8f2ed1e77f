#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <utility>

#include "formats/scenario/shifts.h"
#include "formats/zone.h"
#include "sim/generators/shops.h"

// An ordinary factory: shifts, weekends, lots, setups, and due dates at the end of a day. Its times
// are absolute durations, so `time_unit` does not change them.

namespace takt::generators {
namespace {

constexpr Duration kDefaultStart = kDay * 20'514 + kHour * 6;  // Monday 2026-03-02 06:00
constexpr int kOrdersPerDay = 10;
constexpr int kMaxLotSize = 20;
constexpr double kMeanLot = (1 + kMaxLotSize) / 2.0;
constexpr int kSetupFamilies = 5;
/// The share of a centre's load that is processing. The rest is left for setups.
constexpr double kProcessingShare = 0.88;

struct WorkCentre {
  /// For each machine, its processing time divided by that of the first machine.
  std::vector<double> slowness;
  /// The time on shift per working day.
  Duration shift;
  double load = 0;
  /// The relative time that one piece of the mean product needs at this centre.
  double demand = 0;

  /// The time per piece, on the first machine, of an operation whose relative time is 1.
  Duration piece_time(double orders_per_day) const {
    double capacity = 0;
    for (const double factor : slowness) capacity += shift.real() / factor;
    return Duration::nearest(load * kProcessingShare * capacity /
                             (demand * kMeanLot * orders_per_day));
  }
};

struct CentreVisit {
  int centre;
  double relative_time;
};

/// Rounds to a hundredth of a minute, as the times in a real process plan are.
Duration rounded_time(Duration time) {
  constexpr Duration kStep = kMinute / 100;
  return kStep * std::max<std::int64_t>(1, std::llround(time / kStep));
}

/// Draws a work centre, and adds its stage and machines to the scenario.
WorkCentre add_work_centre(double load, Scenario& scenario, Random random) {
  constexpr std::array kSizes{1, 2, 2, 3, 4};
  const bool two_shifts = random.chance(0.6);
  WorkCentre centre{.slowness = {1},
                    .shift = kHour * (two_shifts ? 16 : 8),
                    .load = load * random.between(0.8, 1)};
  const int machines = kSizes.at(random.integer(0, kSizes.size() - 1));
  while (std::ssize(centre.slowness) < machines) centre.slowness.push_back(random.between(1, 1.6));

  const Duration start = scenario.start.value_or(kDefaultStart);
  const DocumentNode shifts{.kind = DocumentNode::Kind::scalar,
                            .value = two_shifts ? "mon-fri 06:00-22:00" : "mon-fri 06:00-14:00"};
  const Calendar calendar(read_shifts(shifts, start),
                          clock_changes_after(start, scenario.time_zone, scenario.start_fold));
  add_numbered_stage(scenario, machines);
  for (const MachineId id : scenario.plant.stages.back().machines) {
    Machine& machine = scenario.plant.machines[id.index()];
    machine.shifts = calendar;
    machine.variation = {Distribution::Shape::lognormal, {1, 0.15}};
  }
  return centre;
}

std::vector<CentreVisit> draw_centre_visits(int centres, Random random) {
  // Its logarithm has mean 0 and deviation 0.6.
  constexpr Distribution kRelativeTime{Distribution::Shape::lognormal, {1.1972, 0.7881}};
  std::vector<CentreVisit> route;
  for (const int centre : draw_sample(std::min(centres, random.integer(3, 7)), centres, random))
    route.push_back({centre, kRelativeTime.draw(random)});
  return route;
}

void add_catalogue_product(const std::vector<CentreVisit>& route,
                           const std::vector<WorkCentre>& centres, double orders_per_day,
                           Scenario& scenario) {
  const std::size_t index = scenario.products.size();
  const FamilyId family =
      scenario.names.families.intern("f" + std::to_string(index % kSetupFamilies + 1));
  Part part;
  for (const auto& [at, relative_time] : route) {
    Operation operation{
        .name = scenario.names.stages[StageId(at)], .stage = StageId(at), .family = family};
    const Duration time = centres[at].piece_time(orders_per_day).scaled(relative_time);
    for (std::size_t m = 0; m < centres[at].slowness.size(); ++m) {
      operation.times.push_back({scenario.plant.stages[at].machines[m],
                                 rounded_time(time.scaled(centres[at].slowness[m]))});
    }
    part.route.push_back(add_operation(part, std::move(operation)));
  }
  add_product(scenario, "p" + std::to_string(index + 1), std::move(part));
}

/// The processing times are scaled so that `orders_per_day` puts `load` on the busiest centre.
void build_factory(int stages, int products, double load, double orders_per_day, Scenario& scenario,
                   Random random) {
  std::vector<WorkCentre> centres;
  centres.reserve(stages);
  for (int s = 0; s < stages; ++s)
    centres.push_back(add_work_centre(load, scenario, random.of("centre").of(s)));
  std::vector<std::vector<CentreVisit>> routes;
  for (int p = 0; p < products; ++p) {
    routes.push_back(draw_centre_visits(stages, random.of("product").of(p)));
    for (const auto& [at, relative_time] : routes.back())
      centres[at].demand += relative_time / products;
  }
  // The busiest centre must be in use. Routes are random, so any route's first centre will do.
  centres[routes.front().front().centre].load = load;

  for (const auto& route : routes) add_catalogue_product(route, centres, orders_per_day, scenario);
  for (int s = 0; s < stages; ++s) {
    if (centres[s].demand == 0) continue;
    const Duration setup = centres[s].piece_time(orders_per_day).scaled(0.18 * kMeanLot);
    scenario.plant.setups.push_back(
        {.stage = StageId(s), .time = Distribution::fixed(rounded_time(setup))});
  }
}

/// The working days, Monday to Friday. Day 0 is the first whose shifts begin at time 0 or later.
class WorkingDays {
 public:
  explicit WorkingDays(const Scenario& scenario)
      : zone_(scenario.time_zone), zero_(utc_at_start(scenario)) {
    const Duration start = scenario.start.value_or(kDefaultStart);
    const auto first = std::chrono::ceil<std::chrono::days>(
        std::chrono::microseconds((start - kHour * 6).micros()));
    const int weekday =
        static_cast<int>(std::chrono::weekday(std::chrono::sys_days(first)).iso_encoding() - 1);
    monday_ = kDay * (first.count() - weekday);
    days_since_monday_ = std::min(weekday, 5);
  }

  Time at(std::int64_t day, Duration time_of_day) const {
    day += days_since_monday_;
    return Time(utc_at(monday_ + kWeek * (day / 5) + kDay * (day % 5) + time_of_day, zone_).utc -
                zero_);
  }

 private:
  std::string zone_;
  Duration zero_;              // time 0, in UTC
  Duration monday_;            // on the wall clock
  int days_since_monday_ = 0;  // working days from that Monday to day 0
};

/// Draws an order that arrives on one of the first `days` working days.
Order draw_lot_order(int days, double tightness, const WorkingDays& calendar,
                     const Scenario& scenario, Random random) {
  const int day = random.integer(0, days - 1);
  const auto allowed = std::max<std::int64_t>(1, std::llround(tightness * random.between(6, 16)));
  return {.product =
              scenario.products[random.integer(0, static_cast<int>(scenario.products.size()) - 1)],
          .arrival = calendar.at(day, kHour * 7 + kMinute * random.integer(0, 9 * 60 - 1)),
          .due = calendar.at(day + allowed, kDay),
          .terms = {.quantity = random.integer(1, kMaxLotSize)}};
}

}  // namespace

PolicyDefaults make_to_order(ParameterReader& parameters, Scenario& scenario) {
  const double load = parameters.number("load", 0.85, 0.01, 100);
  const double tightness = parameters.number("tightness", 1, 0, 100);
  const int stages = parameters.integer("stages", 8, 1, 1000);
  const int products = parameters.integer("products", 30, 1, 10'000);
  const double early_cost = parameters.number("early_cost", 0, 0, 1e9);
  const int backlog = parameters.integer("backlog", 0, 0, kMaxListedOrders);
  const int days = parameters.integer("days", 0, 1, kMaxListedOrders / kOrdersPerDay);
  const int orders = parameters.integer("orders", (days > 0 ? days : 60) * kOrdersPerDay,
                                        backlog > 0 ? 0 : 1, kMaxListedOrders);
  const double orders_per_day =
      days > 0 && orders > 0 ? static_cast<double>(orders) / days : kOrdersPerDay;
  const auto days_for = [&](int count) {
    constexpr double kMaxDays = kMaxListedOrders;
    return static_cast<int>(std::clamp(std::round(count / orders_per_day), 1.0, kMaxDays));
  };

  scenario.start = scenario.start.value_or(kDefaultStart);
  const Random random = Random(scenario.seed).of("make-to-order");
  build_factory(stages, products, load, orders_per_day, scenario, random);

  const WorkingDays calendar(scenario);
  // A backlog is due as if it had arrived at the usual rate, so a larger one is not more urgent.
  for (int i = 0; i < backlog; ++i) {
    scenario.orders.push_back(draw_lot_order(days_for(backlog), tightness, calendar, scenario,
                                             random.of("backlog").of(i)));
    scenario.orders.back().arrival = Time();
  }
  for (int i = 0; i < orders; ++i) {
    scenario.orders.push_back(
        draw_lot_order(days_for(orders), tightness, calendar, scenario, random.of("order").of(i)));
  }
  std::ranges::stable_sort(scenario.orders, {}, &Order::arrival);
  for (int number = 0; Order & order : scenario.orders) {
    order.id = std::to_string(++number);
    order.terms.early_cost = early_cost;
  }
  return {};
}

}  // namespace takt::generators
