#pragma once

#include <functional>
#include <utility>

#include "agents/archive_reader.h"

namespace takt {

/// Renews a lease between the reads of an archive. One turn can read it for each of many thousand
/// orders, as at a start. If that cost the lease, it would cost each successor its lease too.
class RenewingArchive final : public ArchiveReader {
 public:
  /// The archive must outlive it.
  RenewingArchive(ArchiveReader& archive, std::function<void()> renew_if_due)
      : archive_(&archive), renew_if_due_(std::move(renew_if_due)) {}

  std::vector<HistoryEvent> events(const EventFilter& filter) override {
    return renewed().events(filter);
  }

  std::vector<HistoryEvent> attempts(Interval window, std::size_t limit) override {
    return renewed().attempts(window, limit);
  }

  std::uint64_t first_event() override { return renewed().first_event(); }

  std::optional<PastOrder> order(const std::string& id) override { return renewed().order(id); }

  std::vector<PastOrder> orders(const ListOrders& list, std::size_t limit) override {
    return renewed().orders(list, limit);
  }

 private:
  ArchiveReader& renewed() {
    renew_if_due_();
    return *archive_;
  }

  ArchiveReader* archive_;
  std::function<void()> renew_if_due_;
};

}  // namespace takt
