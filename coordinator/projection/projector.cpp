#include "coordinator/projection/projector.h"

#include <algorithm>
#include <utility>

#include "coordinator/entered_state.h"
#include "shop/check.h"

namespace takt {
namespace {

// The budget, in projected operations.
constexpr std::int64_t kInitialCredit = 30'000;
constexpr std::int64_t kCreditPerOperation = 14;
constexpr std::int64_t kCreditPerBeat = 10'000;
constexpr std::int64_t kMaxCredit = 300'000;

constexpr int kMaxAgeInBeats = 8;

// These are near the errors of the first orders in generated shops.
constexpr Quoter::Prior kPriorOfProjected{.earliest = -0.13, .latest = 0.33};
constexpr Quoter::Prior kPriorOfEstimated{.earliest = -0.3, .latest = 0.7};
constexpr Quoter::Prior kPriorOfDueDate{.earliest = -0.9, .median = -0.45, .latest = -0.1};

}  // namespace

Projector::Projector(const CoordinatorSettings& settings, const RouteTimes& times,
                     bool is_just_in_time)
    : floor_settings_(std::make_shared<FloorSettings>(for_projection(*settings.floor))),
      times_(&times),
      is_live_(settings.rules.agents_may_die()),
      is_just_in_time_(is_just_in_time),
      tracker_(*floor_settings_),
      quoters_{Quoter("projection", kPriorOfProjected), Quoter("estimate", kPriorOfEstimated),
               Quoter("held", kPriorOfDueDate)},
      credit_(kInitialCredit) {}

void Projector::on_report(Address from, const Report& report, Time now) {
  tracker_.on_report(from, report, now);
  has_changed_ = true;
  if (report.job && report.job->phase == Report::Phase::finished) {
    ++finished_operations_;
    add_credit(kCreditPerOperation);
  }
}

void Projector::on_contact(const Contact& contact, Time now) {
  tracker_.on_contact(contact, now);
  has_changed_ = true;
}

void Projector::on_revise(const Revise& revise) {
  tracker_.on_revise(revise);
  for (Quoter& quoter : quoters_) quoter.close(revise.order, std::nullopt);
  revised_.insert(revise.order);
  has_new_order_ = true;
}

void Projector::on_use(const MachineUse& use) {
  tracker_.on_use(use);
  has_new_order_ = true;
}

void Projector::on_clock_step(Duration step) {
  tracker_.on_clock_step(step);
  for (Quoter& quoter : quoters_) quoter.forget_open_promises();
  has_new_order_ = true;
}

void Projector::on_heartbeat(Time now) {
  add_credit(kCreditPerBeat);
  // Time passes even while nothing happens, as when a job waits for its operator. Under
  // just-in-time release, each projection also moves release times, so none is made only for its
  // age.
  const bool is_old = !is_just_in_time_ && ++age_ >= kMaxAgeInBeats;
  is_stale_ = has_changed_ || now > last_.first_change || is_old;
}

void Projector::add(JobPtr job, Time released) {
  const JobId id = job->id;
  tracker_.add(std::move(job));
  if (released != kNever) tracker_.note_release(id, {}, released);
  next_number_ = std::max(next_number_, id.order + 1);
  has_new_order_ = true;
}

void Projector::close(OrderNumber number, std::optional<Time> completion) {
  tracker_.remove(number);
  revised_.erase(number);
  for (Quoter& quoter : quoters_) quoter.close(number, completion);
  has_changed_ = true;
}

void Projector::add_credit(std::int64_t operations) {
  credit_ = std::min(credit_ + operations, kMaxCredit);
}

std::int64_t Projector::cost() const {
  return tracker_.operations() + std::ssize(floor_settings_->machines);
}

bool Projector::is_due(bool drives_release) const {
  if (is_running_ || tracker_.operations() == 0) return false;
  // A person is waiting for the promise. Running one projection at a time limits the cost enough.
  if (has_new_order_ && is_live_) return true;
  if (credit_ <= 0) return false;
  return has_new_order_ || is_stale_ ||
         (drives_release && finished_operations_ >= floor_settings_->machines.size());
}

BackgroundTask Projector::start(Time now, const std::function<Time(const Job&)>& expected_release) {
  TAKT_CHECK(!is_running_, "one projection runs at a time");
  ShopState state = tracker_.state(now, expected_release);
  if (!is_live_ && !is_just_in_time_) state.first_wanted = first_new_order_;
  credit_ = std::max(credit_, std::int64_t{0}) - cost();
  is_running_ = true;
  has_new_order_ = is_stale_ = has_changed_ = false;
  finished_operations_ = 0;
  age_ = 0;
  revised_in_running_ = std::exchange(revised_, {});
  state.lists_operations = is_live_;
  first_new_order_ = next_number_;
  auto calculate = [floor = floor_settings_, state = std::move(state), is_live = is_live_] {
    // A running shop's dates must be those that a simulation of its snapshot gives.
    return is_live ? project_as_entered(floor, state) : project(*floor, state);
  };
  // An order that did not end in the last projection gets an estimate.
  return {"projection", std::move(calculate),
          [] { return Projected{std::make_shared<std::vector<ProjectedOrder>>()}; }};
}

void Projector::on_projection(const Projected& result) {
  is_running_ = false;
  first_unseen_ = first_new_order_;
  revised_in_running_.clear();
  last_ = result;
}

const ProjectedOrder* Projector::find(OrderNumber number) const {
  if (!last_.orders || is_revised(number)) return nullptr;
  const auto found = std::ranges::lower_bound(*last_.orders, number, {}, &ProjectedOrder::order);
  const bool has_end =
      found != last_.orders->end() && found->order == number && found->end != kNever;
  return has_end ? &*found : nullptr;
}

std::pair<Projector::Source, Quoter::Basis> Projector::basis_of(const Order& spec,
                                                                const ProjectedOrder* projected,
                                                                Time release, Time now) const {
  const Calendar* shifts = &times_->shifts_of(spec);
  // A delayed order's release will move many times, always so that it ends shortly before it is
  // due.
  if (is_just_in_time_ && release > now && !spec.release)
    return {from_due_date, {&spec, shifts, release, spec.due}};
  if (projected != nullptr)
    return {from_projection,
            {&spec, shifts, std::max(projected->release, now), std::max(projected->end, now)}};

  // The tracker's totals include the order's own work, which it does not wait for.
  const Duration own_work = spec.product->critical_work();
  const Time queued = times_->earliest_end(spec, now, [&](StageId stage) {
    return std::max(tracker_.work_for(stage) - own_work, Duration());
  });
  const Time start = std::max(release, now);
  return {from_estimate,
          {&spec, shifts, start, start > now ? times_->earliest_end(spec, start) : queued}};
}

Promise Projector::quote(const BookedOrder& order, Time release, Time now, bool binding) {
  const auto [source, basis] = basis_of(*order.spec, find(order.number), release, now);
  Quoter& quoter = quoters_.at(source);
  Promise promise = binding ? quoter.promise(order.number, basis) : quoter.quote(basis);
  promise.is_estimate = find(order.number) == nullptr;
  if (binding && !is_running_) first_new_order_ = std::max(first_new_order_, order.number + 1);
  return promise;
}

Time Projector::forecast(const BookedOrder& order, Time release, Time now) const {
  const auto [source, basis] = basis_of(*order.spec, find(order.number), release, now);
  return quoters_.at(source).quote(basis).date;
}

Promise Projector::quote(const Order& spec, const ProjectedOrder& projected, Time now) const {
  const auto [source, basis] = basis_of(spec, &projected, projected.release, now);
  return quoters_.at(source).quote(basis);
}

void Projector::list(std::vector<LearnedParameter>& learned_parameters) const {
  for (const Quoter& quoter : quoters_) quoter.list(learned_parameters);
}

void Projector::recall(const LearnedParameter& parameter) {
  for (Quoter& quoter : quoters_) quoter.recall(parameter);
}

}  // namespace takt
