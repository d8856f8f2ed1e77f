#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "agents/protocol/facts.h"

namespace takt {

/// Reads the archive: the events and the closed orders that the coordinator has committed. They
/// grow without limit, so a restart does not recall them. An agent that reads them is still
/// deterministic, because they are only what it has stored itself.
///
/// The host owns it. Calls may throw `DiskError`.
class ArchiveReader {
 public:
  struct EventFilter {
    std::uint64_t since = 0;          ///< Only higher numbers.
    std::uint64_t up_to = INT64_MAX;  ///< No higher numbers.
    std::optional<OrderNumber> order;
    Interval time{Time(), kNever};
    std::size_t limit = INT32_MAX;
    bool without_order = false;

    /// It does not apply `limit`.
    bool passes(const HistoryEvent& event) const {
      const bool has_right_order =
          order ? event.job && event.job->order == *order : !(without_order && event.job);
      return has_right_order && since < event.number && event.number <= up_to &&
             time.from <= event.time && event.time < time.to;
    }
  };

  virtual ~ArchiveReader() = default;

  /// Returns the first events that pass the filter, by number.
  virtual std::vector<HistoryEvent> events(const EventFilter& filter) = 0;

  /// Returns the events that ended an attempt which overlaps `window`, the latest end first.
  virtual std::vector<HistoryEvent> attempts(Interval window, std::size_t limit) = 0;

  /// The number of the oldest event that is kept, or 0.
  virtual std::uint64_t first_event() = 0;

  virtual std::optional<PastOrder> order(const std::string& id) = 0;

  /// Returns the first orders that pass the `from`, `search` and `open_since` of `list`, by number.
  virtual std::vector<PastOrder> orders(const ListOrders& list, std::size_t limit) = 0;
};

}  // namespace takt
