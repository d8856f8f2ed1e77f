#include "agents/stage/router.h"

#include <algorithm>
#include <boost/container/static_vector.hpp>
#include <utility>

#include "agents/stage/routing_trace.h"
#include "shop/check.h"

namespace takt {
namespace {

constexpr int kRankOfBroken = 2;
constexpr std::size_t kMostDirectOptions = 32;

/// A lower rank is better. Machines that answered and can work come first, then those that did not
/// answer, and then broken ones. `view` is null for a machine of another stage.
int rank_of(const BidRound::Bid& bid, const MachineView* view, OnBreakdown breakdowns) {
  const bool broken = bid.answered ? bid.forecast.broken : view != nullptr && view->broken;
  if (broken && breakdowns == OnBreakdown::reroute) return kRankOfBroken;
  return bid.answered ? 0 : 1;
}

Option make_option(OperationIndex operation, const RemainingWork& remaining_work, MachineId machine,
                   Duration time, const Forecast& forecast) {
  return {.operation = operation,
          .machine = machine,
          .time = time,
          .stay = forecast.stay,
          .overhead = forecast.stay - forecast.ahead - time,
          .backlog = forecast.backlog,
          .remaining_work = remaining_work,
          .forecast = &forecast};
}

/// `view` is null for a machine of another stage, which counts only while an operation is chosen.
bool may_choose(const Job& job, MachineId machine, const MachineView* view,
                MachineViews& machines) {
  if (view != nullptr && !view->takes_jobs()) return false;
  return job.operation == kNoOperation ||
         (view != nullptr && machines.find_for(job.current_operation(), machine) != nullptr);
}

}  // namespace

Router::Router(const StageSettings& settings, MachineViews& machines, DispatchRule& dispatch,
               const KnownWorkloads& workloads)
    : settings_(&settings),
      machines_(&machines),
      workloads_(&workloads),
      id_(settings.id),
      has_transport_(!settings.transport.rules.empty()),
      sends_outlooks_(!settings.rules.projects()),
      agents_may_die_(settings.rules.agents_may_die()),
      traits_(routing_traits(settings.rules.policy.routing)),
      has_statuses_(stages_read_status(settings.rules.policy)),
      always_asks_(!has_statuses_ && traits_.basis != Basis::times && !agents_may_die_),
      rule_(make_routing_rule(settings)),
      forecaster_(dispatch) {}

JobPtr Router::route(JobPtr job, Turn& turn) {
  if (job->operation != kNoOperation && always_asks_ && turn.may_ask_directly() &&
      machines_->all_take_jobs() && job->current_operation().times.size() <= kMostDirectOptions) {
    dispatch_directly(std::move(job), turn);
    return nullptr;
  }
  return open_round(std::move(job), turn);
}

/// This is the usual case in a simulation. It needs no round, because every machine answers at once
/// and no job is in flight.
[[gnu::flatten, gnu::noinline]] void Router::dispatch_directly(JobPtr job, Turn& turn) {
  const OperationIndex operation = job->operation;
  const RemainingWork remaining_work = job->remaining_work(operation);
  Ticket ticket = job->ticket(operation, remaining_work);
  if (traits_.sets_urgency) ticket.urgency = rule_->urgency(*job, operation, remaining_work);
  const std::span<const MachineTime> times = job->current_operation().times;
  const std::span<const DirectForecasts> machines = turn.ask_directly(times.size());
  const std::span<MachineView* const> own = machines_->by_id();
  const Time now = turn.now();
  boost::container::static_vector<Forecast, kMostDirectOptions> forecasts;
  boost::container::static_vector<Option, kMostDirectOptions> options;
  bool has_broken = false;
  for (const auto [machine, time] : times) {
    if (machine.index() >= own.size() || own[machine.index()] == nullptr) [[unlikely]]
      continue;
    ticket.time = time;
    Forecast& forecast = forecasts.emplace_back();
    machines[machine.index()].ask(ticket, now, forecast);
    options.emplace_back(make_option(operation, remaining_work, machine, time, forecast));
    has_broken |= forecast.broken;
  }
  std::span<Option> open(options.data(), options.size());
  if (has_broken) open = without_broken(open);
  const Option& chosen = open[choose_machine({job.get(), open, {}, turn.now()}, turn)];
  job->must_stay = chosen.forecast->broken;
  begin_leg(std::move(job), ticket, chosen.machine, 0, turn);
}

/// Applies the ranks of `rank_of` to options whose machines have all answered.
[[gnu::noinline]] std::span<Option> Router::without_broken(std::span<Option> options) const {
  const auto is_broken = [](const Option& option) { return option.forecast->broken; };
  if (settings_->rules.policy.breakdowns != OnBreakdown::reroute ||
      std::ranges::all_of(options, is_broken))
    return options;
  return {options.begin(), std::ranges::remove_if(options, is_broken).begin()};
}

[[gnu::noinline]] JobPtr Router::open_round(JobPtr job, Turn& turn) {
  const bool choosing = job->operation == kNoOperation;
  ready_.clear();
  if (choosing) {
    if (traits_.shortlists_operations) {
      job->state.shortlist_ready(job->part, ready_);
    } else {
      job->state.list_ready(*job->part, ready_);
    }
    if (ready_.size() == 1) {
      job->choose(ready_.front());
      return job;
    }
  } else {
    ready_.push_back(job->operation);
  }

  const std::uint64_t token = bid_rounds_.open();
  BidRound& round = bid_rounds_[token];
  round.open(std::move(job), ready_, turn.now());
  for (BidRound::Candidate& candidate : round.candidates) {
    if (traits_.sets_urgency)
      candidate.ticket.urgency =
          rule_->urgency(*round.job, candidate.operation, candidate.remaining_work);
  }
  if (traits_.basis == Basis::times && !round.job->returned) return decide(token, turn);
  // Machines of other stages send no status here, so a choice between operations always asks.
  if (has_statuses_ && !choosing) {
    forecast_from_statuses(round, turn.now());
    return decide(token, turn);
  }
  if (traits_.basis == Basis::route_loads && choosing) round.add_rest_of_route();
  if (!turn.may_ask_directly()) return ask(token, turn);
  const std::span<const DirectForecasts> machines = turn.ask_directly(round.bids.size());
  for (BidRound::Bid& bid : round.bids) {
    machines[bid.machine.index()].ask(round.ticket_for(bid), turn.now(), bid.forecast);
    bid.answered = true;
    bid.forwarded = bid.forecast.received = UINT64_MAX;
  }
  return decide(token, turn);
}

[[gnu::noinline]] void Router::send_to(MachineId id, JobPtr job, Turn& turn) {
  MachineView& machine = machines_->at(id);
  Ticket ticket = job->ticket(job->operation, job->remaining_work(job->operation));
  ticket.time = job->current_operation().time_on(machine.profile.id).value();
  job->must_stay = false;
  if (turn.traces()) trace_machine_choice(*job, {{.machine = id, .time = ticket.time}}, id, turn);
  machine.send(std::move(job), ticket, turn);
  if (!has_statuses_) machine.in_flight.clear();
}

JobPtr Router::ask(std::uint64_t token, Turn& turn) {
  BidRound& round = bid_rounds_[token];
  const bool choosing = round.job->operation == kNoOperation;
  std::uint32_t option = 0;
  for (BidRound::Bid& bid : round.bids) {
    if (choosing) bid.forwarded = forwarded_[bid.machine].sent();
    if (machines_->is_absent(bid.machine)) {
      --round.unanswered;
    } else {
      turn.send(Address::of(bid.machine), Ask{token, option, round.ticket_for(bid)});
    }
    ++option;
  }
  if (round.unanswered == 0) return decide(token, turn);
  if (const auto timeout = settings_->rules.policy.patience) {
    turn.wake_at(turn.link_now() + *timeout, {Wake::Reason::patience, token});
  }
  return nullptr;
}

void Router::forecast_from_statuses(BidRound& round, Time now) {
  for (BidRound::Bid& bid : round.bids) {
    const MachineView* view = machines_->find(bid.machine);
    if (view == nullptr) continue;
    forecaster_.forecast(view->profile, view->status->activity.after(now - view->status_time),
                         {view->status->queue, view->queued_work}, round.ticket_for(bid), now,
                         bid.forecast);
    bid.answered = true;
  }
}

JobPtr Router::on_forecast(MachineId machine, const Forecast& forecast, Turn& turn) {
  BidRound* round = bid_rounds_.find(forecast.enquiry);
  if (round == nullptr) {  // The round is over, but the receipt is still valid.
    if (MachineView* view = machines_->find(machine)) view->in_flight.seen(forecast.received);
    return nullptr;
  }
  if (forecast.option >= round->bids.size()) return nullptr;
  BidRound::Bid& bid = round->bids[forecast.option];
  if (bid.answered || bid.machine != machine) return nullptr;
  bid.answered = true;
  bid.forecast = forecast;
  return --round->unanswered == 0 ? decide(forecast.enquiry, turn) : nullptr;
}

JobPtr Router::stop_waiting(std::uint64_t token, Turn& turn) {
  return bid_rounds_.find(token) != nullptr ? decide(token, turn) : nullptr;
}

std::vector<JobPtr> Router::withdraw(OrderNumber order) {
  std::vector<JobPtr> jobs;
  bid_rounds_.close_each([&](BidRound& round) {
    if (round.job->id.order != order) return false;
    jobs.push_back(std::move(round.job));
    return true;
  });
  for (JobPtr& job : stranded_) {
    if (job->id.order == order) jobs.push_back(std::move(job));
  }
  std::erase(stranded_, nullptr);
  return jobs;
}

void Router::add_in_flight(InFlightJobs& in_flight, std::uint64_t seen, BidRound& round,
                           BidRound::Bid& bid, Time now) {
  in_flight.seen(seen);
  if (in_flight.empty()) return;
  const MachineView* view = machines_->find(bid.machine);
  forecaster_.add_in_flight(in_flight.waiting(), bid.forecast,
                            view != nullptr ? &view->profile : nullptr, round.ticket_for(bid), now);
}

/// The rule sees only the bids of the best rank that is present, and never a machine that is
/// silent or out of use.
std::span<const Option> Router::list_options(BidRound& round, Time now) {
  const bool choosing = round.job->operation == kNoOperation;
  options_.clear();
  option_bids_.clear();
  loads_.clear();
  int best = kRankOfBroken;
  for (BidRound::Bid& bid : round.bids) {
    const Forecast& forecast = bid.forecast;
    MachineView* view = machines_->find(bid.machine);
    if (view != nullptr && !view->in_flight.empty())
      add_in_flight(view->in_flight, forecast.received, round, bid, now);
    if (choosing) {
      add_in_flight(forwarded_[bid.machine], bid.forwarded, round, bid, now);
      if (bid.answered) loads_.push_back({bid.machine, forecast.backlog});
    }
    if (bid.for_load_only || !may_choose(*round.job, bid.machine, view, *machines_)) continue;
    const int rank = rank_of(bid, view, settings_->rules.policy.breakdowns);
    if (rank > best) continue;
    if (rank < std::exchange(best, rank)) {
      options_.clear();
      option_bids_.clear();
    }

    const BidRound::Candidate& candidate = round.candidates[bid.candidate];
    option_bids_.push_back(&bid);
    Duration& stay = options_
                         .emplace_back(make_option(candidate.operation, candidate.remaining_work,
                                                   bid.machine, bid.time, forecast))
                         .stay;
    if (choosing) {  // The machine works through its queue while the job travels.
      const Time there =
          arrival_at(candidate.ticket.tooling.stage, *round.job, settings_->transport, now);
      stay = std::max(stay, there - now + forecast.setup + bid.time);
      // Where the stages keep the queues, a machine's forecast does not include them.
      if (traits_.basis == Basis::idleness)
        stay += workloads_->at(candidate.ticket.tooling.stage, now);
    }
  }
  return options_;
}

/// A real repair may take any time. So if all the machines for a job are broken, the job stays here
/// for the first of them that works again, which its heartbeat will show.
bool Router::waits_for_repair(const BidRound& round, std::size_t options) {
  if (!agents_may_die_ || round.job->operation == kNoOperation || round.bids.size() == 1)
    return false;
  const BidRound::Bid& best = *option_bids_.front();
  const int rank = rank_of(best, machines_->find(best.machine), settings_->rules.policy.breakdowns);
  // A heartbeat may be old, so it is believed only once a machine has handed the job back.
  if (rank != kRankOfBroken || !(best.answered || round.job->returned)) return false;
  for (const BidRound::Bid* bid : std::span(option_bids_).first(options))
    machines_->at(bid->machine).broken = true;
  return true;
}

JobPtr Router::decide(std::uint64_t token, Turn& turn) {
  BidRound& round = bid_rounds_[token];
  bid_rounds_.close(token);
  const std::span<const Option> options = list_options(round, turn.now());
  if (options.empty() || waits_for_repair(round, options.size())) {
    stranded_.push_back(std::move(round.job));
    return nullptr;
  }
  const RoutingInput input{round.job.get(), options, loads_, turn.now()};
  if (round.job->operation != kNoOperation) {
    send_to_machine(round, input, turn);
    return nullptr;
  }
  const std::size_t best = rule_->choose(input);
  TAKT_CHECK(best < options.size(), "a routing rule chooses one of its options");
  if (turn.traces()) trace_choice(round, input, best, turn);
  if (!bid_rounds_.empty()) {
    forwarded_[options[best].machine].add(round.ticket_for(*option_bids_[best]));
  }
  round.job->choose(options[best].operation);
  return std::move(round.job);
}

std::size_t Router::choose_machine(const RoutingInput& input, Turn& turn) {
  const Decision decision = rule_->route(input);
  TAKT_CHECK(decision.option < input.options.size(), "a routing rule chooses one of its options");
  announce_decision(*input.job, decision, turn);
  return decision.option;
}

void Router::send_to_machine(BidRound& round, const RoutingInput& input, Turn& turn) {
  const std::size_t chosen = choose_machine(input, turn);
  if (turn.traces()) trace_choice(round, input, chosen, turn);
  const BidRound::Bid& bid = *option_bids_[chosen];
  // A broken machine may hand the job back only while another machine is known to work. Otherwise
  // the job would go back and forth for ever. With heartbeats, `waits_for_repair` ends that
  // instead.
  round.job->must_stay =
      !agents_may_die_ && (bid.answered ? bid.forecast.broken : round.job->returned);
  Ticket ticket = round.ticket_for(bid);
  ticket.setup = bid.forecast.setup;
  MachineView& machine = machines_->at(bid.machine);
  machine.send(std::move(round.job), ticket, turn);
  if (traits_.basis == Basis::times) machine.in_flight.clear();
}

void Router::trace_choice(const BidRound& round, const RoutingInput& input, std::size_t chosen,
                          Turn& turn) const {
  const Job& job = *round.job;
  RoutingRecord record{.stage = id_,
                       .began = round.began,
                       .time = turn.now(),
                       .order = job.order_id,
                       .chooses_operation = job.operation == kNoOperation,
                       .chosen = chosen};
  const bool reads_statuses = has_statuses_ && !record.chooses_operation;
  if (!reads_statuses) record.asked_about = job.key;
  for (std::size_t i = 0; i < input.options.size(); ++i) {
    const Option& option = input.options[i];
    const BidRound::Bid& bid = *option_bids_[i];
    record.options.push_back({job.part->full_name(option.operation), option.machine, option.time});
    if (!bid.answered) continue;
    record.options.back().stay = option.stay;
    record.options.back().heard = reads_statuses
                                      ? machines_->at(bid.machine).heard()
                                      : std::optional<std::uint64_t>(&bid - round.bids.data());
  }
  turn.trace(std::move(record));
}

void Router::announce_decision(const Job& job, const Decision& decision, Turn& turn) const {
  if (decision.feedback) {
    for (const Origin& origin : job.origins) {
      const Duration transport =
          has_transport_ ? settings_->transport.between(origin.stage, id_) : Duration();
      turn.send(Address::of(origin.stage),
                Feedback{job.product, origin.machine, origin.next, origin.operations,
                         transport + *decision.feedback,
                         traits_.feeds_back_windows ? transport + decision.max_delay : Duration()});
    }
    if (traits_.feeds_back_windows && job.legs == 0 && job.part->awaited == 0) {
      const std::uint32_t operations = (job.part->own + job.part->after).whole_operations();
      turn.send(Address::coordinator(), Feedback{job.product,
                                                 {},
                                                 job.part->operations.front().stage,
                                                 operations,
                                                 *decision.feedback,
                                                 decision.max_delay});
    }
  }
  if (decision.demand_change && *decision.demand_change != Duration()) {
    for (const StageId stage : settings_->up_to_bottleneck) {
      if (stage != id_) turn.send(Address::of(stage), DemandChange{*decision.demand_change});
    }
  }
  const bool revised = !job.origins.empty() || job.returned;
  if (sends_outlooks_ && decision.remaining && (!revised || agents_may_die_)) {
    turn.send(Address::desk(), Outlook{job.id, *decision.remaining, revised});
  }
}

}  // namespace takt
