#include "node/controllers/station/job_picker.h"

#include <algorithm>
#include <utility>

namespace takt {
namespace {

constexpr Duration kMinPickPatience = kSecond * 4;
/// A job that is listed is on its way, so the picker waits this many times as long for it.
constexpr int kListedPickFactor = 4;
constexpr Duration kFailedPickShownFor = kSecond * 20;

}  // namespace

bool is_picked(const Pick& pick, const Command& job) {
  return pick.order_id == job.order && (pick.operation.empty() || pick.operation == job.operation);
}

JobPicker::JobPicker(const LinkTiming& timing, std::function<void(const Pick&)> send)
    : repeat_interval_(timing.beat.value_or(timing.resend)),
      patience_(std::max(timing.silence, kMinPickPatience)),
      send_(std::move(send)) {}

void JobPicker::set_next(std::vector<Command> jobs, Time now) {
  next_ = std::move(jobs);
  listed_at_ = now;
}

void JobPicker::pick(const Pick& pick, Time now) {
  request_ = Request{.pick = pick, .made_at = now};
  sent_at_ = now;
  send_(pick);
}

void JobPicker::poll(Time now) {
  if (now - listed_at_ > patience_) next_.clear();
  if (!request_) return;
  if (!request_->is_waiting) {
    if (now - given_up_at_ > kFailedPickShownFor) request_.reset();
    return;
  }
  const Pick& pick = request_->pick;
  const bool is_listed =
      std::ranges::any_of(next_, [&](const Command& job) { return is_picked(pick, job); });
  request_->was_listed = request_->was_listed || is_listed;
  if (now - request_->made_at > patience_ * (request_->was_listed ? kListedPickFactor : 1)) {
    request_->is_waiting = false;
    given_up_at_ = now;
  } else if (now - sent_at_ >= repeat_interval_) {
    sent_at_ = now;
    send_(pick);
  }
}

}  // namespace takt
