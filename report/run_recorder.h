#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "agents/protocol/machine_log.h"
#include "agents/protocol/messages.h"
#include "report/job_times.h"
#include "report/measures.h"
#include "report/run_result.h"
#include "shop/scenario.h"

namespace takt {

/// What only the host of a run knows. Each figure means the same as in `Summary`.
struct HostFigures {
  Policy policy;
  std::int64_t messages = 0;
  double mean_decision_delay = 0;
  int processes = 0;
  double wall_seconds = 0;
  /// Gives `Summary::overload` from the rest of the summary. It is optional.
  std::function<std::string(const Summary&)> find_overload;
};

/// Records a run outside the agents, from what the desk receives and what the machines do, and
/// makes the run's result. It is for one run, on one thread.
class RunRecorder final : public MachineLog {
 public:
  /// The scenario must outlive it. Unless it `keeps_rows`, the result has only a summary.
  RunRecorder(const Scenario& scenario, bool keeps_rows);

  /// Records the arrival of an order. Call it in the sequence in which the coordinator numbers the
  /// orders. The calls below throw `std::out_of_range` for an order that is not open.
  void open(std::shared_ptr<const Order> order);
  void note(const Released& released, Time now);
  void note(const Outlook& outlook, Time now);
  void note(const Promised& promised) { open_.at(promised.order).promise = promised.promise; }
  void note(const Closed& closed);
  void note(const Attempt& attempt) override;
  void note(const Outage& outage) override;
  Workpiece workpiece(const Start& command) const override;

  std::int64_t open_orders() const { return std::ssize(open_); }
  std::int64_t closed_orders() const { return static_cast<std::int64_t>(opened_) - open_orders(); }
  std::int64_t operations() const { return operations_; }
  /// Whether a job of some open order has left the pool. It passes over all open orders.
  bool has_released_orders() const;

  /// Records the orders that are still open as unfinished, or as cancelled if their cancellation is
  /// due, and returns the result. Call it once, after the machines have stopped at `end`.
  /// `machines` has their times, by `MachineId`.
  RunResult finish_run(Time end, std::vector<MachineTimes> machines, const HostFigures& host);

 private:
  struct OpenOrder {
    std::shared_ptr<const Order> order;
    std::vector<JobTimes> jobs;  ///< By part.
    std::optional<Time> release;
    std::optional<Time> forecast;
    std::optional<Promise> promise;
    double rejects = 0;
  };

  /// A cache of `open_`, which saves a search for each operation.
  struct Recent {
    OrderNumber number = 0;
    OpenOrder* order = nullptr;
    JobTimes* jobs = nullptr;
  };
  static constexpr std::size_t kRecentOrders = 256;

  Recent& recent(OrderNumber number);
  void record_order(OrderNumber number, const OpenOrder& entry, OrderRecord::Status status,
                    Time end);

  const Scenario* scenario_;
  std::optional<RunRecord> record_;
  Measures measures_;
  std::unordered_map<OrderNumber, OpenOrder> open_;
  std::array<Recent, kRecentOrders> recent_;
  OrderNumber opened_ = 0;
  std::int64_t operations_ = 0;
  std::int64_t reworks_ = 0;
  Time makespan_;
};

}  // namespace takt
