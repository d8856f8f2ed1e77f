#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "shop/distribution.h"
#include "shop/ids.h"
#include "shop/time.h"

namespace takt {

/// A place in `Part::operations`.
using OperationIndex = std::uint32_t;
/// A place in `Product::parts`.
using PartIndex = std::uint32_t;
inline constexpr PartIndex kNoPart = UINT32_MAX;

struct MachineTime {
  MachineId machine;
  Duration time;
};

/// How quickly and how slowly some work could be done, by the choice of machines and routes.
struct WorkRange {
  Duration least;
  Duration most;
  double scarcity = 0;  ///< 1 over the number of able machines, summed along the quickest way

  WorkRange operator+(const WorkRange& other) const {
    return {least + other.least, most + other.most, scarcity + other.scarcity};
  }
};

struct Operation {
  std::string name;  ///< unique within its part
  StageId stage;
  /// The machines that can do it, never none, in the order in which the stage lists them.
  std::vector<MachineTime> times;
  /// Empty if the times are fixed. Otherwise one distribution, drawn once for all machines, or one
  /// for each entry of `times`, which holds their means until `Order::draw_times`.
  std::vector<Distribution> draws;
  FamilyId family;  ///< what a machine must be set up for; may be none

  Duration mean_time;  ///< derived: the mean of `times`

  /// The time on `machine`, if it can do the operation.
  std::optional<Duration> time_on(MachineId machine) const;
  WorkRange work_range() const;
};

/// An amount of work by stage-mean times. An undecided `one_of` counts as its branches' mean.
struct Work {
  Duration time;
  double operations = 0;

  /// To the nearest, halves up.
  std::uint32_t whole_operations() const {
    return static_cast<std::uint32_t>(2 * operations + 1) / 2;
  }

  Work operator+(const Work& other) const {
    return {time + other.time, operations + other.operations};
  }
};

struct Step;
using Route = std::vector<Step>;

/// One operation; exactly one of several routes; or all of several routes, interleaved but never
/// overlapping. No branch is empty.
struct Step {
  enum class Kind : std::uint8_t { operation, one_of, any_order };

  Kind kind = Kind::operation;
  /// Operations are numbered as they are written, so those of a step are [first, end).
  OperationIndex first = 0;
  OperationIndex end = 0;
  std::vector<Route> branches;

  static Step of_operation(OperationIndex index) { return {Kind::operation, index, index + 1, {}}; }
  static Step of_branches(Kind kind, std::vector<Route> branches);

  /// The step's work, given the `sum` over the `count` branches that may still be taken.
  Work combine(const Work& sum, std::size_t count) const;
};

/// A node of a product's tree. One with a route becomes a job; one without only groups its parts.
struct Part {
  std::string name;  ///< empty at the root
  PartIndex parent = kNoPart;
  std::vector<Operation> operations;
  Route route;
  std::optional<double> fatigue;   ///< in place of the worker's own rate
  std::optional<double> recovery;  ///< in place of the worker's own rate

  // Derived by `Product::derive`, so that a job can carry its part without the rest of the tree.
  std::string path;           ///< "" at the root, else as "casing/" or "casing/lid/"
  PartIndex joins = kNoPart;  ///< the nearest part above with a route; none ends at the coordinator
  StageId join_stage;         ///< where that part waits for this one
  std::uint32_t awaited = 0;  ///< the number of parts that join this one
  Work before;                ///< along the longest chain of parts below
  Work after;                 ///< along the parts above
  Work own;                   ///< see `derive_route`
  Duration order_work;        ///< of all the product's parts
  std::vector<WorkRange> later_work_range;  ///< as `later`
  std::vector<Duration> later;              ///< see `derive_route`

  bool is_job() const { return !route.empty(); }
  /// Agents ask this, as a job carries no `parent`.
  bool is_root() const { return path.empty(); }
  /// Whether the route is operations only, with no `one_of` or `any_order`.
  bool is_plain() const { return !later.empty(); }
  /// The name that outputs give an operation, as "casing/drill".
  std::string full_name(OperationIndex index) const { return path + operations.at(index).name; }

  /// Works out what follows from the route alone: each operation's `mean_time`, the part's `own`
  /// work and, for a plain route, the work `later` than each operation.
  void derive_route();
};

/// A tree of parts, laid flat: the root comes first, and each part is followed by all below it.
/// At least one part has a route. It is shared, and so never changed, once derived.
struct Product {
  ProductId id;  ///< none for a product that is one of a kind
  std::vector<Part> parts;

  /// Fills in every derived field. Call it once the parts are written, and after changing a time.
  void derive();

  bool has_draws() const;
  /// The mean work along the longest chain of parts: the least flow time in an empty shop.
  Duration critical_work() const;
};

}  // namespace takt
