#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/tables/table.h"
#include "node/storage/state_directory.h"
#include "node/transport/dialer.h"
#include "node/wire/codec.h"
#include "shop/scenario.h"

namespace takt {

/// An order list, read as requests to a running shop.
struct OrderFile {
  struct Row {
    SourceLocation location;
    AddOrder order;
  };

  std::vector<Row> rows;
  /// Remarks for the user on what was assumed or left out.
  std::vector<std::string> notes;

  /// Reads a CSV file or a workbook, with dates and times as in the shop's `calendar`. It throws
  /// `InputError` for a bad row or a repeated id, so such a file places no order.
  static OrderFile read(const std::string& path, const SheetSettings& settings, Scenario calendar);
};

/// A blocking client of a running shop. It repeats each request until it is answered. One thread at
/// a time may use it.
///
/// Calls throw `InputError` for a request that is refused, and `std::runtime_error` if no answer
/// comes in time. The request may then have been carried out or not, and it is safe to repeat.
class ShopClient {
 public:
  struct Added {
    Answer answer;  ///< It has one order for each row.
    /// The number of these orders that the shop already had.
    std::size_t repeated = 0;
  };

  /// `timeout` limits the wait for each request, and for a fence. It throws `InputError` if `state`
  /// has no valid cluster configuration or client key.
  ShopClient(const StateDirectory& state, Duration timeout);

  const ClusterConfig& cluster() const { return cluster_; }
  /// The names behind the ids in all answers so far.
  const Names& names() const { return codec_.names(); }

  Answer ask(RequestBody body);
  /// Places the orders one by one. If one is refused, those before it stay placed. An id that is
  /// taken adds nothing, so it is safe to add the same file again.
  Added add_all(const OrderFile& file);
  /// Fetches every page, and returns the orders in one answer.
  Answer list(ListOrders list);
  /// Fences a machine, and returns the shop's status when the fence is complete. Unless `force` is
  /// set, the machine must be silent.
  Answer fence(const std::string& machine, bool force);
  /// Gives the verdict on a job in doubt. `operation` may be empty if only one of the order's jobs
  /// is in doubt.
  void decide(const std::string& order, const std::string& operation, Verdict verdict);

 private:
  AgentEntry entry_of(const std::string& machine, const Answer& answer) const;
  /// Runs the loop until `done` returns true, but no longer than `limit`.
  void wait(Duration limit, const std::function<bool()>& done);

  ClusterConfig cluster_;
  Duration timeout_;
  Codec codec_;
  EventLoop loop_;
  Timer timer_;
  Dialer desk_;
  std::uint64_t token_ = 0;
  std::shared_ptr<const Answer> answer_;
};

}  // namespace takt
