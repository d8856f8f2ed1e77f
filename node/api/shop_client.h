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
    SourceLocation place;
    AddOrder order;
  };

  std::vector<Row> rows;
  std::vector<std::string> notes;  ///< They tell the user what was assumed or left out.

  /// Reads a CSV file or a workbook, with dates and times as in the shop's `calendar`. It throws
  /// `InputError` for a bad row or a repeated id, so such a file places no order.
  static OrderFile read(const std::string& path, const SheetSettings& settings, Scenario calendar);
};

/// Puts a person's requests to a running shop, again and again until each is answered.
///
/// Calls throw `InputError` for a request that is refused, and `std::runtime_error` if no answer
/// comes in time. The request may then have been carried out or not; it is safe to repeat.
class ShopClient {
 public:
  struct Added {
    Answer answer;             ///< It has one order for each row.
    std::size_t repeated = 0;  ///< How many of them the shop had before.
  };

  ShopClient(const StateDirectory& state, Duration patience);

  const ClusterConfig& cluster() const { return cluster_; }
  const Names& names() const { return codec_.names(); }

  Answer ask(RequestBody body);
  /// Places the orders one by one. If one is refused, those before it stay placed. An id that is
  /// taken adds nothing, so it is safe to add the same file again.
  Added add_all(const OrderFile& file);
  /// With every page.
  Answer list(ListOrders list);
  /// Returns the status once the fence is over. Unless `even_if_heard`, the machine must be silent.
  Answer fence(const std::string& machine, bool even_if_heard);
  /// `operation` may be empty if only one of the order's jobs is in doubt.
  void decide(const std::string& order, const std::string& operation, Verdict verdict);

 private:
  AgentEntry entry_of(const std::string& machine, const Answer& answer) const;
  /// Runs the loop until `done`, or for `longest`.
  void wait(Duration longest, const std::function<bool()>& done);

  ClusterConfig cluster_;
  Duration patience_;
  Codec codec_;
  EventLoop loop_;
  Timer timer_;
  Dialer desk_;
  std::uint64_t token_ = 0;
  std::shared_ptr<const Answer> answer_;
};

}  // namespace takt
