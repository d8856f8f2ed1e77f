#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "report/trace/trace_records.h"

namespace takt {

/// Remembers when machines sent the forecasts and statuses that stages may still use, so that it
/// can tell how old they are at a decision. It needs both in order of time. Its memory follows the
/// open bid rounds and the messages in flight, and not the length of the run.
class InformationAges {
 public:
  /// `body` is the unpacked message.
  void note(const TracedMessage& message, const Message& body);
  /// Returns the age for each option of a decision that was made at `time`, and forgets its round.
  std::vector<std::optional<Elapsed>> take(const RoutingRecord& record, Clocks time);

 private:
  /// A stage, with the number of an enquiry or the key of a job.
  using Key = std::pair<Address, std::uint64_t>;
  struct Round {
    std::uint64_t job = 0;
    std::map<std::uint64_t, Clocks> forecasts;  ///< When each was sent, by `Forecast::option`.
  };
  struct SentStatus {
    std::uint64_t number = 0;
    Clocks sent;
    Time received;  ///< In link time.
  };

  void open_round(Address stage, const Ask& ask);
  /// Returns an empty round if the job has none.
  Round close_round(Address stage, std::uint64_t job);
  void note_status(const TracedMessage& message, const MachineStatus& status);
  std::optional<Clocks> status_sent(MachineId machine, Address stage, std::uint64_t number,
                                    Time now);

  std::map<Key, Round> rounds_;                                             ///< By enquiry.
  std::map<Key, std::uint64_t> enquiries_;                                  ///< By job.
  std::map<std::pair<Address, Address>, std::deque<SentStatus>> statuses_;  ///< By link.
};

}  // namespace takt
