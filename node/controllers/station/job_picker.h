#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "agents/settings.h"
#include "node/controllers/device.h"

namespace takt {

/// Knows the jobs that come next at a station, and asks the agent for the one that the operator has
/// picked. Nothing answers a `Pick`, so it repeats one until the job is shown or the time is over.
/// It stores nothing. All times are in link time.
class JobPicker {
 public:
  struct Request {
    Pick pick;
    /// False once the picker has given up. The request then stays a while, to be shown.
    bool is_waiting = true;
    bool was_listed = false;
    Time made_at;
  };

  JobPicker(const LinkTiming& timing, std::function<void(const Pick&)> send);

  void set_next(std::vector<Command> jobs, Time now);
  /// Replaces any earlier pick.
  void pick(const Pick& pick, Time now);
  void cancel() { request_.reset(); }
  /// Call it many times per second.
  void poll(Time now);

  /// It is empty while the agent is silent.
  const std::vector<Command>& next() const { return next_; }
  const std::optional<Request>& request() const { return request_; }

 private:
  Duration repeat_interval_;
  Duration patience_;
  std::function<void(const Pick&)> send_;

  std::vector<Command> next_;
  Time listed_at_;
  std::optional<Request> request_;
  Time sent_at_;
  Time given_up_at_;
};

/// Whether the pick names this job.
bool is_picked(const Pick& pick, const Command& job);

}  // namespace takt
