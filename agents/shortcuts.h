#pragma once

#include <algorithm>
#include <span>

#include "agents/protocol/messages.h"

// Ways to skip messages and alarms when they would take no time. They only make simulations faster,
// and change no decision. Agents use them through their `Turn`.

namespace takt {

/// Lets a stage get a machine's forecast by a call, in place of an `Ask` and a `Forecast` message.
class ForecastProvider {
 public:
  ForecastProvider() = default;
  ForecastProvider(const ForecastProvider&) = delete;
  ForecastProvider& operator=(const ForecastProvider&) = delete;
  virtual ~ForecastProvider() = default;

  /// Fills in `answer` as for an `Ask`, except for its `enquiry`, `option` and `received`. It must
  /// not change anything that the machine's later decisions depend on.
  virtual void provide_forecast(const Ticket& job, Time now, Forecast& answer) = 0;
};

/// All that a machine's forecasts depend on, while a new job would simply wait for its other work.
struct PlainBacklog {
  Time running_until = kNever;  ///< It is `kNever` while the forecasts depend on more than this.
  Duration queued;
};

/// The host keeps these side by side, so that asking many machines reads little memory.
struct DirectForecasts {
  ForecastProvider* provider = nullptr;
  PlainBacklog backlog;

  /// As `ForecastProvider::provide_forecast`. It sets only those fields of `answer` that are not 0.
  void ask(const Ticket& job, Time now, Forecast& answer) const {
    if (backlog.running_until == kNever || job.urgency.is_timed) [[unlikely]] {
      provider->provide_forecast(job, now, answer);
      return;
    }
    answer.ahead = answer.backlog =
        std::max(backlog.running_until - now, Duration()) + backlog.queued;
    answer.stay = answer.ahead + job.time;
  }
};

/// What a host on the virtual clock allows. The default allows nothing.
struct Shortcuts {
  /// Indexed by `MachineId`. It is empty unless the agents share a process and a perfect network.
  std::span<DirectForecasts> machines;
  /// Whether there are `machines`, and no other message of this round waits for delivery.
  bool is_last_message = false;
  /// Whether the host has alarms that are due in this instant.
  bool has_due_alarms = true;
};

}  // namespace takt
