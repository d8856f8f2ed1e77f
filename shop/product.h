#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "shop/distribution.h"
#include "shop/ids.h"
#include "shop/quantity.h"
#include "shop/time.h"

// What a shop makes. A product is a tree of parts, and a part has a route of operations.
namespace takt {

/// An index into `Part::operations`.
using OperationIndex = std::uint32_t;
/// An index into `Product::parts`.
using PartIndex = std::uint32_t;
inline constexpr PartIndex kNoPart = UINT32_MAX;

/// The processing time of an operation on one eligible machine.
struct MachineTime {
  MachineId machine;
  Duration time;
};

/// The shortest and the longest time that some work can take, over all choices of machines and
/// branches.
struct WorkRange {
  Duration least;
  Duration most;
  /// The sum of 1 / (number of eligible machines) over the operations of the quickest path.
  double scarcity = 0;

  WorkRange operator+(const WorkRange& other) const {
    return {least + other.least, most + other.most, scarcity + other.scarcity};
  }
};

/// One step of work, which one machine of a stage does.
struct Operation {
  /// Unique within its part.
  std::string name;
  StageId stage;
  /// The eligible machines, in the order in which the stage lists them. It is never empty.
  std::vector<MachineTime> times;
  /// Empty if the times are fixed. Otherwise it has either one distribution, which is drawn once
  /// for all machines, or one per entry of `times`. Until `Order::draw_times` is called, `times`
  /// contains their means.
  std::vector<Distribution> draws;
  /// The setup family. It may be none.
  FamilyId family;

  /// The mean of `times`. `Part::derive_route` sets it.
  Duration mean_time;
  /// Whether it was already running when its order was entered. It then has one machine, its time
  /// is what is left of it, and that machine does it first, with no setup.
  bool is_underway = false;

  /// The time on `machine`, or nothing if that machine is not eligible.
  std::optional<Duration> time_on(MachineId machine) const {
    // Most operations list machines whose ids follow one another.
    const std::size_t guess = times.empty() ? 0 : machine.index() - times.front().machine.index();
    if (guess < times.size() && times[guess].machine == machine) return times[guess].time;
    for (const MachineTime& entry : times) {
      if (entry.machine == machine) return entry.time;
    }
    return std::nullopt;
  }
  WorkRange work_range() const;
  /// Makes it `is_underway` on `machine`. Its part must then be derived again.
  void set_underway(MachineId machine, Duration left);
};

/// An amount of work, with each operation counted at its `mean_time`. A `one_of` that is not yet
/// decided counts as the mean of its branches, so `operations` may have a fraction.
struct Work {
  Duration time;
  double operations = 0;

  /// `operations`, rounded to the nearest whole number. Halves are rounded up.
  std::uint32_t whole_operations() const {
    return static_cast<std::uint32_t>(2 * operations + 1) / 2;
  }

  Work operator+(const Work& other) const {
    return {time + other.time, operations + other.operations};
  }
};

struct Step;
/// Steps that are done one after another.
using Route = std::vector<Step>;

/// One step of a route. It is a single operation, a choice of exactly one branch (`one_of`), or a
/// set of branches that must all be done (`any_order`). The operations of those branches may
/// interleave, but never overlap in time.
struct Step {
  enum class Kind : std::uint8_t { operation, one_of, any_order };

  Kind kind = Kind::operation;
  /// Operations are numbered in the order in which they are written, so the operations of this step
  /// are those in [first, end).
  OperationIndex first = 0;
  OperationIndex end = 0;
  std::vector<Route> branches;

  static Step of_operation(OperationIndex index) { return {Kind::operation, index, index + 1, {}}; }
  /// There must be at least one branch, and no branch may be empty.
  static Step of_branches(Kind kind, std::vector<Route> branches);

  /// The step's work, given the `sum` of the work of the `count` branches that may still be taken.
  /// It is their mean for `one_of`, and their sum otherwise.
  Work combine(const Work& sum, std::size_t count) const;
};

/// A node of a product's tree. A part with a route becomes a job. A part without one only groups
/// the parts below it.
struct Part {
  /// Empty for the root.
  std::string name;
  PartIndex parent = kNoPart;
  std::vector<Operation> operations;
  Route route;
  /// If set, it replaces the worker's own rate.
  std::optional<double> fatigue;
  /// If set, it replaces the worker's own rate.
  std::optional<double> recovery;

  // `Product::derive` sets the remaining fields, so that a job can carry its part without the rest
  // of the tree.

  /// Empty for the root. Otherwise it is like "casing/" or "casing/lid/".
  std::string path;
  /// The assembly that this part joins: the nearest part above it that has a route. If it is
  /// `kNoPart`, the finished job goes to the coordinator.
  PartIndex joins = kNoPart;
  /// The stage at which this part waits for that assembly to start.
  StageId join_stage;
  /// The number of jobs that join this part.
  std::uint32_t awaited = 0;
  /// The work of the longest chain of parts below this one.
  Work before;
  /// The work of the parts above this one.
  Work after;
  /// The work of this part's route.
  Work own;
  /// The work of all the product's parts.
  Duration order_work;
  /// For each operation of a plain route, the range of the work that follows it in the route.
  std::vector<WorkRange> later_work_range;
  /// For each operation of a plain route, the mean work that follows it in the route. It is empty
  /// for any other route.
  std::vector<Duration> later_work;

  bool is_job() const { return !route.empty(); }
  /// It uses `path`, because the part that a job carries between processes has no `parent`.
  bool is_root() const { return path.empty(); }
  /// Whether the route is a sequence of operations, with no `one_of` or `any_order`.
  bool is_plain() const { return !later_work.empty(); }
  /// The operation's name in outputs, such as "casing/drill".
  std::string full_name(OperationIndex index) const { return path + operations.at(index).name; }

  /// Calculates the fields that depend only on the route: each operation's `mean_time`, `own`,
  /// `later_work` and `later_work_range`.
  void derive_route();

  /// Changes all its times and amounts of work, from those of the quantity `from` to those of
  /// `to`. Its times must be drawn.
  void change_quantity(Quantity from, Quantity to);
};

/// A tree of parts, stored in depth-first order: the root comes first, and each part is followed by
/// all the parts below it. At least one part has a route.
///
/// After `derive`, orders and threads share a product through pointers to const. To change one,
/// make a copy.
struct Product {
  /// None for a one-off product.
  ProductId id;
  std::vector<Part> parts;

  /// Fills in every derived field. Call it when all parts have been added, and after changing a
  /// time.
  void derive();

  /// Whether any operation has a random time.
  bool has_draws() const;
  /// The mean work along the longest chain of parts. It estimates the flow time in an empty shop.
  Duration critical_work() const;
};

}  // namespace takt
